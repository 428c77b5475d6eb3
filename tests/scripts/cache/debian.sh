# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Fetches and unpacks Debian packages of any release and architecture. apt runs
# on a state of its own in the cache, so it needs no root, installs nothing and
# leaves the machine's sources alone; proxy settings still apply.

# confine_apt ARCH: gives apt a state and a configuration within APT_DIR
confine_apt() {
	mkdir -p "$APT_DIR"/{lists/partial,archives/partial,empty}
	: >"$APT_DIR/status"
	cat >"$APT_DIR/apt.conf" <<-END
		#clear APT::Update;
		#clear APT::Architectures;
		#clear APT::Default-Release;
		APT::Architecture "$1";
		APT::Architectures { "$1"; };
		APT::Install-Recommends "false";
		APT::Sandbox::User "$(id -un)";
		Acquire::Languages "none";
		Acquire::Retries "3";
		Dir::State "$APT_DIR";
		Dir::State::status "$APT_DIR/status";
		Dir::Cache "$APT_DIR";
		Dir::Cache::pkgcache "pkgcache.bin";
		Dir::Etc::sourcelist "$APT_DIR/sources.list";
		Dir::Etc::sourceparts "$APT_DIR/empty";
		Dir::Etc::preferences "$APT_DIR/status";
		Dir::Etc::preferencesparts "$APT_DIR/empty";
	END
}

SIGNED_BY='[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]'

# use_lists NAME ARCH SETTING SOURCE...: fetches the lists of these lines of sources.list
use_lists() {
	APT_DIR=$AVDISP_CACHE/apt/$1
	mkdir -p "$AVDISP_CACHE"/{apt,debs}
	(
		flock 8
		confine_apt "$2"
		cd "$APT_DIR" || exit
		echo "$3" >>apt.conf
		printf '%s\n' "${@:4}" >sources.list
		retry apt-get -c apt.conf -qq --error-on=any update
	) 8>"$AVDISP_CACHE/apt/lock"
}

# use_archive SUITE ARCH: chooses where the functions below look
use_archive() {
	local suite=$1 arch=$2 mirror security deb="deb $SIGNED_BY"

	mirror=$(debian_mirror)
	security=$(debian_security_mirror)
	if [[ $suite == *-backports ]]; then
		use_lists "$suite-$arch" "$arch" "APT::Default-Release \"$suite\";" \
			"$deb $mirror ${suite%-backports} main" "$deb $mirror $suite main"
	else
		use_lists "$suite-$arch" "$arch" '' \
			"$deb $mirror $suite main" "$deb $security $suite-security main"
	fi
}

# use_suite deb|deb-src SUITE: likewise, for one suite alone; unpack_source needs deb-src
use_suite() {
	local mirror

	mirror=$(debian_mirror)
	use_lists "$2-$1" amd64 '' "$1 $SIGNED_BY $mirror $2 main"
}

archive_apt() {
	flock "$AVDISP_CACHE/apt/lock" apt-get -c "$APT_DIR/apt.conf" -qq "$@"
}

# with_dependencies PACKAGE...: prints them and all that they need
with_dependencies() {
	archive_apt --simulate install "$@" | awk '$1 == "Inst" { print $2 }'
}

archive_query() {
	flock "$AVDISP_CACHE/apt/lock" apt-cache -c "$APT_DIR/apt.conf" "$@"
}

# newest_kernel SERIES FLAVOUR: prints the names of a matching image and headers
#
# SERIES is a regular expression for the version's first two numbers. Debian
# signs a kernel some time after it uploads it. Until then the meta-packages can
# name headers that are gone, and the new headers have only an unsigned image.
newest_kernel() {
	local pattern="^linux-headers-(($1)[.+][^-]*(-[0-9]+)?-$2)\$" names releases release image

	names=$(archive_query pkgnames linux-)
	releases=$(sed -nE "s/$pattern/\1/p" <<<"$names" | sort -rV)
	for release in $releases; do
		for image in "linux-image-$release"{,-unsigned}; do
			grep -qxF "$image" <<<"$names" || continue
			archive_apt --simulate install "$image" "linux-headers-$release" \
				&>/dev/null || continue
			echo "$image linux-headers-$release"
			return
		done
	done
	die "the archive has no $2 kernel of series $1 with both its image and its headers"
}

# download PACKAGE...: prints the paths of their files
download() {
	(cd "$AVDISP_CACHE/debs" && retry archive_apt download "$@" >&2)
	# apt names only the files that the current directory lacks.
	(cd "$APT_DIR/empty" && archive_apt --print-uris download "$@") |
		awk -v dir="$AVDISP_CACHE/debs" '{ print dir "/" $2 }'
}

# unpack DIRECTORY PACKAGE...
unpack() {
	local root=$1 debs deb
	shift

	mkdir -p "$root"/usr/{bin,sbin,lib,lib64}
	ln -sf -t "$root" usr/{bin,sbin,lib,lib64}
	debs=$(download "$@")
	while read -r deb; do
		dpkg-deb --fsys-tarfile "$deb" | tar -x -C "$root" --keep-directory-symlink \
			--no-same-owner --exclude=./usr/share/{doc,locale,man}
	done <<<"$debs"
}

# unpack_source DIRECTORY PACKAGE: its makers' archive, without Debian's patches
unpack_source() {
	mkdir "$1"
	(
		cd "$1" || exit
		retry archive_apt --only-source --download-only --tar-only source "$2" >&2
		tar -xf ./*.orig.tar.?z --strip-components=1 --no-same-owner
	)
}

# relocate ROOT
#
# Lets the programs unpacked under ROOT run in place, on ROOT's own C library,
# whatever the age of this machine's.
relocate() {
	local root=$1 libs=$1/usr/lib/x86_64-linux-gnu file

	find "$root" -type l -lname '/*' | while read -r file; do
		ln -sfn "$root$(readlink "$file")" "$file"
	done
	find "$root/usr" -path "$libs" -prune -o -type f -perm -u+x ! -name '*.so*' -print0 |
		xargs -0 grep -l ld-linux-x86-64 | while read -r file; do
		[[ $(head -c4 "$file") == $'\177ELF' ]] || continue
		mv "$file" "$file.elf"
		cat >"$file" <<-END
			#!/bin/sh
			exec "$libs/ld-linux-x86-64.so.2" --library-path "$libs" \\
				--argv0 "\$0" "$file.elf" "\$@"
		END
		chmod +x "$file"
	done
}
