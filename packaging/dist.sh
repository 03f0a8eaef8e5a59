#!/bin/sh
# Writes the release archives, the StarExec package and their checksums.
#
#   VERSION    in names and in --version   (default: git describe)
#   PLATFORMS  GOOS/GOARCH pairs           (default: all six)
#   DIST       output folder               (default: dist in the checkout)
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p -- "${DIST:=$root/dist}"
dist=$(cd -- "$DIST" && pwd)
cd "$root"

version=${VERSION:-$(git describe --tags --always --dirty 2>/dev/null || echo devel)}
case $version in
*[!A-Za-z0-9._+-]*)
	echo "dist.sh: VERSION may hold only letters, digits and . _ + -" >&2
	exit 2
	;;
esac
platforms=${PLATFORMS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64}
case $platforms in
*windows/*) command -v zip >/dev/null || {
	echo "dist.sh: the Windows archives need zip; install it, or leave them out of PLATFORMS" >&2
	exit 2
} ;;
esac

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
trap 'exit 130' HUP INT TERM
mkdir "$stage/out"
export CGO_ENABLED=0 COPYFILE_DISABLE=1 # static programs; no ._ files from macOS's tar

# bundle GOOS GOARCH FOLDER PACKAGE... builds the programs, and gathers the
# licences of the code linked into them, which those licences require.
bundle() (
	export GOOS="$1" GOARCH="$2"
	folder=$3
	shift 3
	mkdir -p "$folder/bin" "$folder/licenses/go"
	go build -trimpath -ldflags "-s -w -X main.version=$version" -o "$folder/bin/" "$@"
	cp LICENSE "$folder"
	[ ! -f "$(go env GOROOT)/LICENSE" ] || cp "$(go env GOROOT)/LICENSE" "$folder/licenses/go"
	go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' "$@" | sort -u |
		while read -r module source; do
			mkdir -p "$folder/licenses/$module"
			find "$source" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) \
				-exec cp {} "$folder/licenses/$module" \;
		done
	chmod -R u+w "$folder"
)

for platform in $platforms; do
	os=${platform%/*} arch=${platform#*/}
	name=idlsmt-$version-$os-$arch
	echo "$name"
	if [ "$os" = windows ]; then
		bundle "$os" "$arch" "$stage/$name" ./cmd/idlsmt ./cmd/fzn-idlsmt ./cmd/idlcheck # idlbench needs Unix sessions and signals
	else
		bundle "$os" "$arch" "$stage/$name" ./cmd/idlsmt ./cmd/fzn-idlsmt ./cmd/idlcheck ./cmd/idlbench
	fi
	cp -R README.md docs "$stage/$name"
	if [ "$os" = windows ]; then
		(cd "$stage" && zip -qr "out/$name.zip" "$name")
	else
		tar -czf "$stage/out/$name.tar.gz" -C "$stage" "$name"
	fi
done

echo idlsmt-starexec
bundle linux amd64 "$stage/starexec" ./cmd/idlsmt
go run ./packaging/starexec "$stage/starexec" "$version"
(cd "$stage/starexec" && tar -czf ../out/idlsmt-starexec.tar.gz -- *)

cd "$stage/out"
if command -v sha256sum >/dev/null; then sha256sum -- *; else shasum -a 256 -- *; fi >../SHA256SUMS
mv -- * ../SHA256SUMS "$dist"
