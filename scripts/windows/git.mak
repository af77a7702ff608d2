# Becomes config.mak in git's source: git.exe alone, with no library but zlib, built as quickly as can be.
CC = x86_64-w64-mingw32-gcc
AR = x86_64-w64-mingw32-ar
RC = x86_64-w64-mingw32-windres -O coff
CFLAGS = -O0 -w -pipe
LDFLAGS = -static -s
COMPUTE_HEADER_DEPENDENCIES = no

NO_CURL = 1
NO_EXPAT = 1
NO_GETTEXT = 1
NO_ICONV = 1
NO_OPENSSL = 1
HAVE_LIBCHARSET_H =
NEEDS_LIBICONV =
USE_LIBPCRE =
USE_NED_ALLOCATOR =

# The search for an MSYS terminal crashes on a Unix pipe, which has no name under Wine.
COMPAT_CFLAGS := $(filter-out -DDETECT_MSYS_TTY,$(COMPAT_CFLAGS))

# Most of the compiler's time would go into reading Windows's headers again for each file.
PRECOMPILED_USERS = $(patsubst %.c,%.o,$(wildcard *.c $(addsuffix /*.c,builtin ewah negotiator refs reftable trace2 xdiff)))
$(PRECOMPILED_USERS): precompiled.h.gch
$(PRECOMPILED_USERS): private CC += -include precompiled.h
precompiled.h.gch:
	echo '#include "git-compat-util.h"' >precompiled.h
	$(CC) $(ALL_CFLAGS) -o $@ precompiled.h

# Under Wine, loading user32.dll takes longer than most git commands, and git seldom calls it.
GITLIBS += late-user32.a
late-user32.a:
	printf 'EXPORTS\nDispatchMessageA\nMsgWaitForMultipleObjects\nPeekMessageA\nTranslateMessage\n' >user32.def
	x86_64-w64-mingw32-dlltool --dllname user32.dll --input-def user32.def --output-delaylib $@
