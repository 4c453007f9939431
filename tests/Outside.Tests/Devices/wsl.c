/* Preloaded, this shows a process the two things by which ILGPU recognises WSL: VERSION_FILE as /proc/version, and a folder
 * /usr/lib/wsl/lib. */
int strcmp(const char *, const char *);
long syscall(long, ...);

enum { OPEN = 2, STAT = 4 }; /* on x86-64 */

static const char *shown(const char *path) {
    return strcmp(path, "/proc/version") == 0 ? VERSION_FILE : strcmp(path, "/usr/lib/wsl/lib") == 0 ? "/" : path;
}

int open64(const char *path, int flags, int mode) { return syscall(OPEN, shown(path), flags, mode); }
int stat64(const char *path, void *status) { return syscall(STAT, shown(path), status); }
int __xstat64(int version, const char *path, void *status) { return stat64(path, status); }
