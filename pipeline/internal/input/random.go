package input

import (
	"io"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
)

// sizedFile is what a program may open for an input, to spare it the copy.
type sizedFile interface {
	io.ReaderAt
	Size() int64
}

// allowRandomAccess copies a file to the temporary folder if its format is read in any order, and its bytes cannot be.
func (f *File) allowRandomAccess() error {
	_, isSized := f.opened.(sizedFile)
	if f.format.NewFileReader == nil || f.stream.Compression() == "" && f.member == "" && (isSized || f.sizeBytes != unknownSize) {
		return nil
	}
	return f.spoolText(f.stream)
}

// newFileReader takes no more from the file's stream, which stays open as the sign of a pass.
func (f *File) newFileReader(name string, _ io.Reader, options format.ReadOptions) (record.Reader, error) {
	options.Partitioned, options.Progress = f.isOneOfSeveral || f.isListed, &f.readBytes
	options.Sections = f.Piece
	if file, ok := f.opened.(sizedFile); ok {
		return f.format.NewFileReader(name, file, file.Size(), options)
	}
	file, err := f.store.Open(f.set.ctx, f.path)
	if err != nil {
		return nil, err
	}
	f.opened = file
	return f.format.NewFileReader(name, file, file.Info().SizeBytes, options)
}
