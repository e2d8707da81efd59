/* bcryptprimitives.dll, with what Wine 8 lacks to run Deno. deno.exe itself is not changed. */

#include <string.h>
#include <windows.h>

BOOLEAN NTAPI SystemFunction036(PVOID bytes, ULONG length);

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T length) {
  return SystemFunction036(bytes, (ULONG)length);
}

/* Wine's VirtualAlloc2 has no placeholders. V8 does without them if it does not find the function. */
static FARPROC WINAPI getProcAddress(HMODULE module, LPCSTR name) {
  BOOL isHidden = !IS_INTRESOURCE(name) && strcmp(name, "VirtualAlloc2") == 0;
  return isHidden ? NULL : GetProcAddress(module, name);
}

static HANDLE terminal;

/* Wine's console knows no escape sequences, so the full screen goes straight to the Unix terminal.
   Keys still come through the console. */
static BOOL WINAPI writeConsole(HANDLE console, const WCHAR *text, DWORD length, DWORD *done,
                                void *reserved) {
  static char bytes[65536];
  DWORD mode = 0, written;
  GetConsoleMode(GetStdHandle(STD_INPUT_HANDLE), &mode);
  if (!(mode & ENABLE_VIRTUAL_TERMINAL_INPUT)) {
    return WriteConsoleW(console, text, length, done, reserved);
  }
  int size = WideCharToMultiByte(CP_UTF8, 0, text, length, bytes, sizeof bytes, NULL, NULL);
  if (done) *done = length;
  return WriteFile(terminal, bytes, size, &written, NULL);
}

/* Makes the program's calls of an imported function go to another. */
static void replaceImport(const char *name, void *replacement) {
  BYTE *image = (BYTE *)GetModuleHandleW(NULL);
  IMAGE_NT_HEADERS *headers = (void *)(image + ((IMAGE_DOS_HEADER *)image)->e_lfanew);
  DWORD imports = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress;
  for (IMAGE_IMPORT_DESCRIPTOR *library = (void *)(image + imports); library->Name; library++) {
    ULONG_PTR *entry = (void *)(image + library->OriginalFirstThunk);
    for (void **address = (void *)(image + library->FirstThunk); *entry; entry++, address++) {
      if (IMAGE_SNAP_BY_ORDINAL(*entry)) continue;
      if (strcmp((char *)((IMAGE_IMPORT_BY_NAME *)(image + *entry))->Name, name) != 0) continue;
      DWORD protection;
      VirtualProtect(address, sizeof *address, PAGE_READWRITE, &protection);
      *address = replacement;
      VirtualProtect(address, sizeof *address, protection, &protection);
    }
  }
}

BOOL WINAPI DllMain(HINSTANCE instance, DWORD reason, void *reserved) {
  char path[MAX_PATH];
  if (reason != DLL_PROCESS_ATTACH) return TRUE;
  replaceImport("GetProcAddress", getProcAddress);
  if (!GetEnvironmentVariableA("WINE_VT_TTY", path, sizeof path)) return TRUE;
  terminal = CreateFileA(path, GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL,
                         OPEN_EXISTING, 0, NULL);
  if (terminal != INVALID_HANDLE_VALUE) replaceImport("WriteConsoleW", writeConsole);
  return TRUE;
}
