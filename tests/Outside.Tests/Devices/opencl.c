/* A stand-in for libOpenCL.so.1 that hands every call to the real one, which it is linked to. It breaks once the file TRIGGER exists:
 * launches then return LAUNCH_ERROR and compute nothing. With 0 for that, the device gives wrong answers and reports no error. */
int access(const char *, int);
void *dlopen(const char *, int);
void *dlsym(void *, const char *);

typedef int launch(void *, void *, int, void *, void *, void *, int, void *, void *);
enum { RTLD_NOW = 2 };

int clEnqueueNDRangeKernel(
    void *queue, void *kernel, int dimensions, void *offset, void *global, void *local, int count, void *waits, void *event) {
    launch *real = dlsym(dlopen(REAL_LIBRARY, RTLD_NOW), "clEnqueueNDRangeKernel");
    return access(TRIGGER, 0) == 0 ? LAUNCH_ERROR : real(queue, kernel, dimensions, offset, global, local, count, waits, event);
}
