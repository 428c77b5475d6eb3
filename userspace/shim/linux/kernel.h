/* SPDX-License-Identifier: GPL-2.0-only */
/* What the portable code uses of the kernel's <linux/kernel.h>. */
#ifndef AVDISP_SHIM_KERNEL_H
#define AVDISP_SHIM_KERNEL_H

#pragma GCC system_header
#include_next <linux/kernel.h>

#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/bits.h>
#include <linux/types.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#endif

#define S8_MAX		127
#define S16_MIN		(-32768)
#define S16_MAX		32767
#define U16_MAX		65535
#define S32_MIN		INT_MIN
#define S32_MAX		INT_MAX
#define U32_MAX		UINT_MAX

#define __printf(string, first)	__attribute__((__format__(printf, string, first)))

#define min(a, b)	({ __auto_type min_a = (a); __auto_type min_b = (b); \
			   min_a < min_b ? min_a : min_b; })
#define max(a, b)	({ __auto_type max_a = (a); __auto_type max_b = (b); \
			   max_a > max_b ? max_a : max_b; })
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define clamp(value, low, high)	min(max(value, low), high)
#define clamp_t(type, value, low, high)	clamp((type)(value), (type)(low), (type)(high))

/* The C libraries disagree on basename(), and POSIX's may write to its argument. */
static inline const char *kbasename(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

static inline int vscnprintf(char *buf, size_t size, const char *format, va_list args)
{
	int length = vsnprintf(buf, size, format, args);

	if (length < 0 || !size)
		return 0;
	return (size_t)length < size ? length : (int)size - 1;
}

static inline __printf(3, 4) int scnprintf(char *buf, size_t size, const char *format, ...)
{
	va_list args;
	int length;

	va_start(args, format);
	length = vscnprintf(buf, size, format, args);
	va_end(args);
	return length;
}

static inline int hex_to_bin(unsigned char digit)
{
	if (digit >= '0' && digit <= '9')
		return digit - '0';
	digit |= 'a' - 'A';
	return digit >= 'a' && digit <= 'f' ? digit - 'a' + 10 : -1;
}

/* Unlike strtol(), the kernel takes no leading space and only a whole number. */
static inline int kstrtoint(const char *text, unsigned int base, int *result)
{
	char *end;
	long number;

	if (*text <= ' ')
		return -EINVAL;
	errno = 0;
	number = strtol(text, &end, (int)base);
	if (end == text || *end)
		return -EINVAL;
	if (errno || number < INT_MIN || number > INT_MAX)
		return -ERANGE;
	*result = (int)number;
	return 0;
}

#endif /* AVDISP_SHIM_KERNEL_H */
