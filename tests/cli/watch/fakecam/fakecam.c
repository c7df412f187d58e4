/* LD_PRELOAD V4L2 camera at /dev/video0, for nokhwa 0.10 (v4l 0.14).
 * FAKECAM_FRAMES=glob of frame files   FAKECAM_FOURCC=YUYV|UYVY|GREY|MJPG|NV12   FAKECAM_SIZE=WxH
 * FAKECAM_UNPLUG=n (ENODEV after n frames)  FAKECAM_STALL=n (no frame after n)  FAKECAM_BUSY=1
 * FAKECAM_NTSC=1 (29.97 fps only)  FAKECAM_LEFT_IN=H264 (the format until one is set)  FAKECAM_HICCUP=n (one EIO after n)
 * FAKECAM_DENIED=1 (no permission)  FAKECAM_DRIVER=name  FAKECAM_METADATA=1 (a node that is no camera)
 * FAKECAM_BROKEN=n (EIO for everything after n)  FAKECAM_PADDING=n (bytes after each row). The frame files loop at 30 a second.
 * The device is a memfd, so mmap and poll need no hook. v4l calls syscall(SYS_ioctl), not ioctl(). */
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/videodev2.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>
#define REAL(f) ((typeof(&f))dlsym(RTLD_NEXT, #f))
#define FAIL(e) (errno = (e), -1)
#define RATE (getenv("FAKECAM_NTSC") ? (struct v4l2_fract){1001, 30000} : (struct v4l2_fract){1, 30})
enum { NBUF = 4 };
static int cam = -1, format_set, hiccupped, listed;
static unsigned w = 640, h = 480, fourcc, stride, size, slot, seq, queue[NBUF], head, count;
static glob_t frames;
static DIR *devdir;
static int reached(const char *k) { return getenv(k) && seq >= (unsigned)atoi(getenv(k)); }

int open(const char *p, int flags, ...) {
  va_list ap; va_start(ap, flags); int mode = va_arg(ap, int); va_end(ap);
  /* A real camera must never be switched on by a test. */
  if (!strncmp(p, "/dev/video", 10) && strcmp(p, "/dev/video0")) return FAIL(ENOENT);
  if (strcmp(p, "/dev/video0") || !getenv("FAKECAM_FRAMES")) return REAL(open)(p, flags, mode);
  if (getenv("FAKECAM_DENIED")) return FAIL(EACCES);
  if (!frames.gl_pathc && glob(getenv("FAKECAM_FRAMES"), 0, 0, &frames)) return FAIL(ENOENT);
  sscanf(getenv("FAKECAM_SIZE") ?: "", "%ux%u", &w, &h);
  memcpy(&fourcc, getenv("FAKECAM_FOURCC") ?: "YUYV", 4);
  stride = (fourcc == V4L2_PIX_FMT_GREY || fourcc == V4L2_PIX_FMT_NV12 ? w : w * 2) + atoi(getenv("FAKECAM_PADDING") ?: "0");
  size = stride * (fourcc == V4L2_PIX_FMT_NV12 ? h * 3 / 2 : h);
  slot = (size + 4095) & ~4095u;
  cam = memfd_create("fakecam", MFD_CLOEXEC);
  return ftruncate(cam, (off_t)slot * NBUF) ? -1 : cam;
}
int close(int fd) { if (fd == cam) cam = -1; return REAL(close)(fd); }
DIR *opendir(const char *p) { DIR *d = REAL(opendir)(p); if (!strcmp(p, "/dev") && getenv("FAKECAM_FRAMES")) devdir = d, listed = 0; return d; }
int closedir(DIR *d) { if (d == devdir) devdir = 0; return REAL(closedir)(d); }
struct dirent64 *readdir64(DIR *d) {
  static struct dirent64 e = {.d_ino = 1, .d_type = DT_CHR, .d_name = "video0"};
  /* The machine's own cameras stay out of the list. */
  if (d == devdir) return listed++ ? 0 : &e;
  return REAL(readdir64)(d);
}
static int dequeue(struct v4l2_buffer *b) {
  if (!count) return FAIL(EINVAL);
  if (reached("FAKECAM_HICCUP") && !hiccupped++) return FAIL(EIO);
  while (reached("FAKECAM_STALL")) sleep(1);
  usleep(1000000 / 30);
  b->index = queue[head]; head = (head + 1) % NBUF; count--;
  FILE *f = fopen(frames.gl_pathv[seq % frames.gl_pathc], "rb");
  if (!f) return FAIL(EIO);
  void *m = mmap(0, size, PROT_WRITE, MAP_SHARED, cam, (off_t)b->index * slot);
  b->bytesused = fread(m, 1, size, f);
  munmap(m, size); fclose(f);
  struct timespec t; clock_gettime(CLOCK_MONOTONIC, &t);
  b->timestamp = (struct timeval){t.tv_sec, t.tv_nsec / 1000};
  b->sequence = seq++; b->field = V4L2_FIELD_NONE;
  return 0;
}
static int control(unsigned req, void *a) {
  if (reached("FAKECAM_UNPLUG")) return FAIL(ENODEV);
  if (reached("FAKECAM_BROKEN")) return FAIL(EIO);
  struct v4l2_buffer *b = a;
  switch (req) {
  case VIDIOC_QUERYCAP: { struct v4l2_capability *c = a;
    unsigned can = V4L2_CAP_STREAMING | (getenv("FAKECAM_METADATA") ? V4L2_CAP_META_CAPTURE : V4L2_CAP_VIDEO_CAPTURE);
    *c = (struct v4l2_capability){"", "Fake camera", "none", 1, can, can};
    snprintf((char *)c->driver, sizeof c->driver, "%s", getenv("FAKECAM_DRIVER") ?: "fakecam"); return 0; }
  case VIDIOC_ENUM_FMT: { struct v4l2_fmtdesc *d = a; if (d->index) return FAIL(EINVAL); d->pixelformat = fourcc; return 0; }
  case VIDIOC_ENUM_FRAMESIZES: { struct v4l2_frmsizeenum *s = a; if (s->index) return FAIL(EINVAL);
    s->type = V4L2_FRMSIZE_TYPE_DISCRETE; s->discrete = (struct v4l2_frmsize_discrete){w, h}; return 0; }
  case VIDIOC_ENUM_FRAMEINTERVALS: { struct v4l2_frmivalenum *i = a; if (i->index) return FAIL(EINVAL);
    i->type = V4L2_FRMIVAL_TYPE_DISCRETE; i->discrete = RATE; return 0; }
  case VIDIOC_G_FMT: case VIDIOC_S_FMT: {
    unsigned now = fourcc, row = fourcc == V4L2_PIX_FMT_MJPEG ? 0 : stride;
    format_set |= req == VIDIOC_S_FMT;
    if (!format_set && getenv("FAKECAM_LEFT_IN")) memcpy(&now, getenv("FAKECAM_LEFT_IN"), 4);
    ((struct v4l2_format *)a)->fmt.pix = (struct v4l2_pix_format){w, h, now, V4L2_FIELD_NONE, row, size, V4L2_COLORSPACE_SRGB}; return 0; }
  case VIDIOC_G_PARM: case VIDIOC_S_PARM:
    ((struct v4l2_streamparm *)a)->parm.capture = (struct v4l2_captureparm){V4L2_CAP_TIMEPERFRAME, 0, RATE}; return 0;
  case VIDIOC_REQBUFS: { struct v4l2_requestbuffers *r = a; if (getenv("FAKECAM_BUSY")) return FAIL(EBUSY); if (r->count) r->count = NBUF; return 0; }
  case VIDIOC_QUERYBUF: b->length = size; b->m.offset = b->index * slot; return 0;
  case VIDIOC_QBUF: if (count == NBUF || b->index >= NBUF) return FAIL(EINVAL); queue[(head + count++) % NBUF] = b->index; return 0;
  case VIDIOC_DQBUF: return dequeue(b);
  case VIDIOC_STREAMON: return 0;
  case VIDIOC_STREAMOFF: count = 0; return 0;
  }
  return FAIL(ENOTTY);
}
long syscall(long n, ...) {
  static long (*real)(long, ...);
  long a[6]; va_list ap; va_start(ap, n); for (int i = 0; i < 6; i++) a[i] = va_arg(ap, long); va_end(ap);
  if (n == SYS_ioctl && cam >= 0 && (int)a[0] == cam) return control(a[1], (void *)a[2]);
  if (!real) real = REAL(syscall);
  return real(n, a[0], a[1], a[2], a[3], a[4], a[5]);
}
