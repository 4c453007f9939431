/* A stand-in for libcuda.so.1, with one GPU that computes nothing. It needs no header, so that the smallest compiler can build it.
 *   INIT_ERROR    what cuInit returns
 *   START_ERROR   what making a context returns
 *   LOAD_ERROR    what loading a kernel returns
 *   LAUNCH_ERROR  what a launch returns and then, as CUDA's errors last, every later call too
 * The numbers are those of the CUDA driver API's CUresult and CUdevice_attribute. */
typedef unsigned long size;
void *calloc(size, size);
void *memcpy(void *, const void *, size);
char *strcpy(char *, const char *);

#ifndef INIT_ERROR
#define INIT_ERROR 0
#endif
#ifndef START_ERROR
#define START_ERROR 0
#endif
#ifndef LOAD_ERROR
#define LOAD_ERROR 0
#endif
#ifndef LAUNCH_ERROR
#define LAUNCH_ERROR 0
#endif

enum { INVALID_HANDLE = 400 };
static int lasting;
static char handle;

int cuGetErrorString(int error, const char **text) {
    *text = error == 2 ? "out of memory"
        : error == 214 ? "uncorrectable ECC error encountered"
        : error == 221 ? "PTX JIT compiler library not found"
        : error == 803 ? "system has unsupported display driver / cuda driver combination"
        : "another error";
    return 0;
}

int cuDeviceGetAttribute(int *value, int attribute, int device) {
    switch (attribute) {
    case 5: case 6: case 7: *value = 65535; break; /* the sides of a grid */
    case 8: *value = 49152; break;                 /* shared memory */
    case 10: *value = 32; break;                   /* a warp */
    case 35: case 76: *value = 0; break;           /* the driver's mode; the minor compute capability */
    case 75: *value = 8; break;                    /* the major compute capability */
    default: *value = 1024;
    }
    return 0;
}

int cuInit(int flags) { return INIT_ERROR; }
int cuDriverGetVersion(int *version) { *version = 12040; return 0; }
int cuDeviceGetCount(int *count) { *count = 1; return 0; }
int cuDeviceGet(int *device, int ordinal) { *device = 0; return 0; }
int cuDeviceGetName(char *name, int length, int device) { strcpy(name, "Stand-in"); return 0; }
int cuDeviceTotalMem_v2(size *bytes, int device) { *bytes = 1 << 30; return 0; }

int cuCtxCreate_v2(void **context, int flags, int device) { *context = START_ERROR ? 0 : &handle; return START_ERROR; }
int cuCtxDestroy_v2(void *context) { return context ? lasting : INVALID_HANDLE; }
int cuCtxSetCurrent(void *context) { return lasting; }
int cuCtxSynchronize(void) { return lasting; }
int cuCtxGetCacheConfig(int *configuration) { *configuration = 0; return lasting; }
int cuCtxGetSharedMemConfig(int *configuration) { *configuration = 0; return lasting; }
int cuStreamSynchronize(void *stream) { return lasting; }

int cuMemAlloc_v2(void **memory, size bytes) { *memory = calloc(bytes, 1); return lasting; }
int cuMemFree_v2(void *memory) { return lasting; }
int cuMemcpyAsync(void *to, void *from, size bytes, void *stream) { memcpy(to, from, bytes); return lasting; }

int cuModuleLoadDataEx(void **module) { *module = LOAD_ERROR ? 0 : &handle; return LOAD_ERROR ? LOAD_ERROR : lasting; }
int cuModuleGetFunction(void **function) { *function = &handle; return lasting; }
int cuModuleUnload(void *module) { return module ? lasting : INVALID_HANDLE; }
int cuLaunchKernel(void) { return lasting = LAUNCH_ERROR; }
