package input

import (
	"bytes"
	"fmt"

	"github.com/klauspost/compress/zip"

	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
)

// The members of a file that is a zip may expand to the larger of these. Real ones expand 5 to 40 times.
const mostExpansion, alwaysAllowedBytes = 200, 256 << 20

func startsAsZip(start []byte) bool { return bytes.HasPrefix(start, []byte("PK\x03\x04")) }

// openUnzipped opens the file for the first time. If that is a zip which makes one file of some format,
// as a workbook does, it is from now on the member that the format reads, under the name that it had.
func (f *File) openUnzipped() error {
	f.wantsZip = true
	err := f.openStream()
	if f.wantsZip = false; err != nil {
		return err
	}
	if start, _ := f.stream.Peek(signatureBytes); !startsAsZip(start) { // the caller meets any error again
		return nil
	}
	// A zip's directory is at its end, so one that is compressed or in another must be copied out.
	isNested := f.stream.Compression() != "" || f.member != ""
	if isNested || f.sizeBytes == unknownSize {
		if err := f.spool(f.stream); err != nil {
			return err
		}
		f.member = ""
	}
	f.close()
	if err := f.findMainMember(); err != nil {
		return err
	} else if isNested && f.format == nil {
		return &fileio.RefusedError{Name: f.Name, Kind: "a zip inside another compressed file"}
	}
	return f.openStream()
}

// findMainMember leaves a zip of no format, or a damaged one, for fileio to read or refuse.
func (f *File) findMainMember() error {
	file, err := f.store.Open(f.set.ctx, f.path)
	if err != nil {
		return err
	}
	defer file.Close()
	archive, _ := zip.NewReader(file, f.sizeBytes)
	if archive == nil {
		return nil
	}
	var names []string
	var expandedBytes float64 // which no sizes can overflow
	for _, member := range archive.File {
		names, expandedBytes = append(names, member.Name), expandedBytes+float64(member.UncompressedSize64)
	}
	if f.format, f.member = format.OfZip(names); f.format == nil {
		return nil
	}
	if given := f.set.settings.Reading.Format; given != nil && given != f.format {
		return phrase.Refuse("{InputFormat}: %s is %s, not %s", f.Name, f.format.Name, given.Name)
	}
	// A member is held to the size that the directory gives, as it is read.
	if expandedBytes > float64(max(mostExpansion*f.sizeBytes, alwaysAllowedBytes)) {
		return &record.Error{Problem: record.OverLimit, File: f.Name, Reason: fmt.Sprintf(
			"the file would expand to %.0f MiB, past the limit of %d times its size or %d MiB", expandedBytes/(1<<20), mostExpansion, alwaysAllowedBytes>>20)}
	}
	f.sizeBytes = unknownSize
	return nil
}
