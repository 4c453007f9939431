/* Preloaded, this makes link(2) and linkat(2) fail with EPERM, as they do on a file system without hard links. .NET takes link
 * straight from libc, where it cannot be replaced, so the process installs a seccomp filter on itself. For x86-64. */
int prctl(int, ...);

enum { LINK = 86, LINKAT = 265, LOAD = 0x20, IF_EQUAL = 0x15, RETURN = 6, ALLOW = 0x7fff0000, FAIL_WITH_EPERM = 0x50001 };
enum { PR_SET_SECCOMP = 22, PR_SET_NO_NEW_PRIVS = 38, SECCOMP_MODE_FILTER = 2 };

struct instruction { unsigned short code; unsigned char skip_if_true, skip_if_false; unsigned value; };
struct program { unsigned short length; struct instruction *instructions; };

__attribute__((constructor)) static void refuse_links(void) {
    struct instruction filter[] = {
        {LOAD, 0, 0, 0}, {IF_EQUAL, 2, 0, LINK}, {IF_EQUAL, 1, 0, LINKAT}, {RETURN, 0, 0, ALLOW}, {RETURN, 0, 0, FAIL_WITH_EPERM},
    };
    struct program program = {5, filter};
    prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L);
    prctl(PR_SET_SECCOMP, (long)SECCOMP_MODE_FILTER, &program);
}
