/* Like Git for Windows's cmd\git.exe: it starts the real git and waits. Ending it does not end that git. */
#include <stdio.h>
#include <windows.h>
#include <wchar.h>

int wmain(void) {
  static wchar_t command[32768] = L"git.exe";
  const wchar_t *own = GetCommandLineW();
  const wchar_t *arguments = *own == L'"' ? wcschr(own + 1, L'"') + 1 : wcschr(own, L' ');
  if (arguments) wcscat(command, arguments);

  STARTUPINFOW startup = {.cb = sizeof startup};
  PROCESS_INFORMATION git;
  DWORD code = 1;
  if (!CreateProcessW(NULL, command, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &git)) return code;
  WaitForSingleObject(git.hProcess, INFINITE);
  GetExitCodeProcess(git.hProcess, &code);
  return code;
}
