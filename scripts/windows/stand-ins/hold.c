/* hold.exe MODE PATH: a program that uses PATH. It prints a line once it does, and lets go when its input ends. */
#include <stdio.h>
#include <windows.h>

static BOOL open_sharing(const wchar_t *file, DWORD sharing) {
  return CreateFileW(file, GENERIC_READ, sharing, NULL, OPEN_EXISTING, 0, NULL) != INVALID_HANDLE_VALUE;
}

static BOOL use(const wchar_t *mode, const wchar_t *path) {
  if (!wcscmp(mode, L"exclusive")) return open_sharing(path, 0);
  if (!wcscmp(mode, L"viewer")) return open_sharing(path, FILE_SHARE_READ | FILE_SHARE_WRITE);
  if (!wcscmp(mode, L"scanner")) return open_sharing(path, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE);
  return !wcscmp(mode, L"terminal") && SetCurrentDirectoryW(path);
}

int wmain(int count, wchar_t **words) {
  if (count != 3 || !use(words[1], words[2])) return 1;
  puts("holding");
  fflush(stdout);
  while (getchar() != EOF) continue;
  return 0;
}
