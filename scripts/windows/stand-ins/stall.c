/* A slow filter or hook. It writes its process id to .git/stalled, waits until that file is gone, then copies its input. */
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <windows.h>

int wmain(void) {
  FILE *sign = fopen(".git/stalled.part", "w");
  if (!sign) return 1;
  fprintf(sign, "%lu", GetCurrentProcessId());
  fclose(sign);
  rename(".git/stalled.part", ".git/stalled");
  while (!_access(".git/stalled", 0)) Sleep(50);

  _setmode(0, _O_BINARY);
  _setmode(1, _O_BINARY);
  for (int byte; (byte = getchar()) != EOF;) putchar(byte);
  return 0;
}
