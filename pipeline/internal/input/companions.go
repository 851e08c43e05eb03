package input

import (
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/io/fileio"
)

// companions opens the other files that an input is made of, for one pass.
type companions struct {
	file *File
	open []*fileio.Input
}

// Sidecar takes an extension in either case, and a file that is compressed as the input is, or not at all.
func (c *companions) Sidecar(extension string) (name string, r io.Reader, err error) {
	f := c.file
	if f.origin == "" && f.member == "" { // a stream has nothing beside it
		return "", nil, fs.ErrNotExist
	}
	shown, compression := splitName(f.Name)
	upper := strings.ToUpper(extension)
	for _, ending := range slices.Compact([]string{extension + compression, extension, upper + compression, upper}) {
		path, options := f.path, fileio.Options{Name: shown + ending, Binary: new(isAnything)}
		if f.member != "" {
			stem, _ := splitName(f.member)
			options.Member = stem + ending
		} else {
			stem, _ := splitName(f.path)
			path = stem + ending
		}
		if r, err = c.add(path, options); !errors.Is(err, fs.ErrNotExist) {
			return options.Name, r, err
		}
	}
	return "", nil, err
}

func (c *companions) Member(name string) (io.ReadCloser, error) {
	f := c.file
	if f.member == "" {
		return nil, fs.ErrNotExist
	}
	return c.add(f.path, fileio.Options{Name: f.Name, Member: name, Progress: &f.readBytes})
}

func (c *companions) add(path string, options fileio.Options) (*fileio.Input, error) {
	options.Store, options.Zips = c.file.store, &c.file.set.zips
	in, err := fileio.Open(c.file.set.ctx, path, options)
	if err == nil {
		c.open = append(c.open, in)
	}
	return in, err
}

func (c *companions) close() {
	for _, in := range c.open {
		in.Close()
	}
	c.open = nil
}
