package fileio

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// The kinds of file that are recognised in more than one way.
const (
	kindExcel     = "an Excel workbook"
	kindShapefile = "a shapefile"
	kindParquet   = "a Parquet file"
	kindArrow     = "an Arrow file"
	kindImage     = "an image"
	kindFIT       = "a FIT activity file"
	kindTar       = "a tar archive"
)

const sqliteMagic = "SQLite format 3\x00"

// signatures holds enough of each format's start that no header row matches.
var signatures = []struct {
	offset      int
	magic, kind string
}{
	{0, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", kindOldExcel},
	{0, "PAR1\x15", kindParquet},
	{0, "ARROW1\x00\x00", kindArrow},
	{0, "\xff\xff\xff\xff", kindArrow},
	{0, sqliteMagic, "an SQLite database or GeoPackage"},
	{0, "\x00\x00\x27\x0a", kindShapefile},
	{0, "\x89HDF\r\n", "an HDF5 or NetCDF file"},
	{0, "%PDF-", "a PDF document"},
	{0, "\x89PNG\r\n", kindImage},
	{0, "\xff\xd8\xff", kindImage},
	{0, "GIF87a", kindImage},
	{0, "GIF89a", kindImage},
	{0, "II*\x00", kindImage},
	{0, "MM\x00*", kindImage},
	{8, "WEBPVP8", kindImage},
	{4, "1AY&SY", "a bzip2 file"},
	{0, "\xfd7zXZ\x00", "an xz file"},
	{0, "\x04\x22\x4d\x18", "an LZ4 file"},
	{0, "7z\xbc\xaf\x27\x1c", "a 7z archive"},
	{0, "Rar!\x1a\x07", "a RAR archive"},
	{257, "ustar\x0000", kindTar},
	{257, "ustar  \x00", kindTar},
}

func hasAt(start []byte, offset int, magic string) bool {
	return len(start) >= offset && bytes.HasPrefix(start[offset:], []byte(magic))
}

// binaryKind names the binary format that a file starts as, or returns "".
func binaryKind(start []byte) string {
	// A GeoPackage is an SQLite database whose application id is GPKG, GP10 or GP11.
	if hasAt(start, 0, sqliteMagic) && (hasAt(start, 68, "GPKG") || hasAt(start, 68, "GP1")) {
		return kindGeoPackage
	}
	for _, s := range signatures {
		if hasAt(start, s.offset, s.magic) {
			return s.kind
		}
	}
	// A FIT header begins with its own length.
	if hasAt(start, 8, ".FIT") && (start[0] == 12 || start[0] == 14) {
		return kindFIT
	}
	// A table of dBASE III has its version, and then the year, month and day of its last change.
	if hasAt(start, 0, "\x03") && len(start) > 32 && start[2]-1 < 12 && start[3]-1 < 31 {
		return kindDBase
	}
	return ""
}

// compressionOf returns "gzip", "zstd" or "".
func compressionOf(start []byte) string {
	skippableFrame := hasAt(start, 1, "\x2a\x4d\x18") && start[0]&0xf0 == 0x50
	switch {
	case hasAt(start, 0, "\x1f\x8b"):
		return "gzip"
	case hasAt(start, 0, "\x28\xb5\x2f\xfd") || skippableFrame:
		return "zstd"
	}
	return ""
}

const zipMagicBytes = 4

func isZip(start []byte) bool { return hasAt(start, 0, "PK\x03\x04") || hasAt(start, 0, "PK\x05\x06") }

// looksBinary reports whether more than one byte in fifty, NULs aside, is a
// control character that text has no use for. Loggers pad text with NULs, so
// those count only when there is nothing else.
func looksBinary(start []byte) bool {
	nuls := bytes.Count(start, []byte{0})
	controls := countLowBytes(start) - nuls
	tooMany := func() bool { return controls > 1 && controls*50 > len(start)-nuls }
	for spaces := []byte("\n\r\t\v\f"); len(spaces) > 0 && tooMany(); spaces = spaces[1:] {
		controls -= bytes.Count(start, spaces[:1])
	}
	return tooMany() || nuls > 0 && nuls == len(start)
}

// countLowBytes counts the bytes below 0x1a, eight at a time.
func countLowBytes(text []byte) (count int) {
	const limit, ones, highBits = 0x1a, 0x0101010101010101, 0x8080808080808080
	others := func(eight []byte) uint64 {
		word := binary.LittleEndian.Uint64(eight)
		return (((word | highBits) - limit*ones) | word) & highBits
	}
	for ; len(text) > 32; text = text[32:] {
		count += 32 - bits.OnesCount64(others(text[:8])|others(text[8:16])>>1|others(text[16:24])>>2|others(text[24:32])>>3)
	}
	for _, c := range text {
		if c < limit {
			count++
		}
	}
	return count
}
