package fileio

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/klauspost/compress/zip"
	"golang.org/x/text/encoding/charmap"

	"github.com/legwork-geo/legwork/io/store"
)

// pipedMember is what the zip command calls a member that it took from standard input.
const pipedMember = "-"

const workbookPart = "xl/workbook.xml"

// Members returns the files in a zip that have the names of data, in name order,
// or nothing if path is not a zip.
//
// Deprecated: use [List], which knows a GTFS feed and tells what it skips.
func Members(path string) ([]string, error) {
	l := lister{ctx: context.Background(), store: store.Disk{}, infos: map[string]store.Info{}}
	if info, err := l.store.Stat(l.ctx, path); err != nil {
		return nil, pathError("open", path, err)
	} else if info.Kind != store.Regular {
		return nil, nil
	}
	files, isZip, err := l.filesAt(path)
	if !isZip || err != nil {
		return nil, err
	}
	files = slices.DeleteFunc(files, func(file member) bool { return file.name == pipedMember })
	for i := range files {
		files[i].name = files[i].Name
	}
	sortByName(files)
	listing, err := listingOf(path, files, nil, nil)
	var names []string
	for _, entry := range listing.Data {
		names = append(names, entry.Member)
	}
	return names, err
}

// file lists a zip, or else the regular file itself.
func (l lister) file(path string) (Listing, error) {
	files, isZip, err := l.filesAt(path)
	switch {
	case err != nil:
		return Listing{}, err
	case !isZip, l.isDocument(path, files):
		return Listing{Data: []Entry{{Path: path}}}, nil
	}
	return listingOf(path, files, l.extensions, feedsIn(files))
}

// isDocument reports whether a zip is one data file in several parts. One that
// has lost its name, as on a pipe, is known by its members.
func (l lister) isDocument(path string, files []member) bool {
	has := func(name string) bool {
		return slices.ContainsFunc(files, func(file member) bool { return file.name == name })
	}
	isOtherData := func(file member) bool { return isDataName(file.name, l.extensions) && extension(file.name) != ".kml" }
	switch {
	case has(workbookPart):
		return slices.Contains(l.extensions, ".xlsx")
	case extension(path) == ".kmz", !isZipName(path) && has("doc.kml") && !slices.ContainsFunc(files, isOtherData):
		return slices.Contains(l.extensions, ".kmz")
	}
	return false
}

// within lists the member that an entry names, whatever that holds, or else a folder of the zip.
func (l lister) within(entry Entry) (Listing, error) {
	files, _, err := l.filesAt(entry.Path)
	if err != nil {
		return Listing{}, err
	}
	wanted := path.Clean(slashed(entry.Member))
	var below []member
	for _, file := range files {
		if name := path.Clean(slashed(file.name)); name == wanted || file.Name == entry.Member {
			return Listing{Data: []Entry{{entry.Path, file.name}}}, nil
		} else if strings.HasPrefix(name, wanted+"/") {
			below = append(below, file)
		}
	}
	if len(below) == 0 {
		return Listing{}, fmt.Errorf("%w; the zip holds %s", pathError("open", entry.Name(), fs.ErrNotExist), firstNames(files))
	}
	return listingOf(entry.Path, below, l.extensions, feedsIn(below))
}

func firstNames(files []member) string {
	const most = 20
	var names []string
	for _, file := range files[:min(len(files), most)] {
		names = append(names, file.name)
	}
	if len(files) > most {
		names = append(names, fmt.Sprintf("and %d more", len(files)-most))
	}
	return cmp.Or(strings.Join(names, ", "), "no file")
}

func isZipAt(ctx context.Context, files store.Store, path string) bool {
	file, err := files.Open(ctx, path)
	if err != nil {
		return false
	}
	defer file.Close()
	return startsAsZip(file)
}

// startsAsZip takes the first bytes of a file.
func startsAsZip(file io.Reader) bool {
	var start [zipMagicBytes]byte
	n, _ := io.ReadFull(file, start[:]) // reading it as text reports any error
	return isZip(start[:n])
}

// member is a file in a zip.
type member struct {
	*zip.File
	name string // in UTF-8
}

// filesAt is filesOf for the path of a regular file, which may not be a zip.
func (l lister) filesAt(path string) (files []member, isZip bool, err error) {
	file, err := l.store.Open(l.ctx, path)
	if err != nil {
		return nil, false, pathError("open", path, err)
	}
	defer file.Close()
	l.infos[path] = file.Info()
	if !startsAsZip(file) {
		return nil, false, nil
	}
	files, err = filesOf(path, file, file.Info().SizeBytes)
	return files, true, err
}

// filesOf returns the files of a zip, in name order.
func filesOf(name string, r io.ReaderAt, size int64) (files []member, err error) {
	archive, err := zip.NewReader(r, size)
	if archive == nil { // it may also object to member names, which never become paths here
		return nil, expansionError(name, "zip", err)
	}
	for _, file := range archive.File {
		if file.Mode().IsRegular() || file.Name == pipedMember && !file.Mode().IsDir() { // which has the mode of its pipe
			files = append(files, member{file, decodeName(file.Name)})
		}
	}
	sortByName(files)
	return files, nil
}

func sortByName(files []member) {
	slices.SortFunc(files, func(a, b member) int { return strings.Compare(a.name, b.name) })
}

// decodeName goes by the bytes, as many programs write UTF-8 without the flag that says so.
func decodeName(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	decoded, _ := charmap.CodePage437.NewDecoder().String(name) // every byte has a meaning
	return decoded
}

func feedsIn(files []member) feeds {
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = file.name
	}
	return findFeeds(names)
}

// listingOf lists at least one data file, or fails.
func listingOf(name string, files []member, extensions []string, feeds feeds) (listing Listing, err error) {
	for _, file := range files {
		switch entry := (Entry{name, file.name}); {
		case file.name == workbookPart:
			return Listing{}, &RefusedError{name, kindExcel}
		case file.name == "xl/workbook.bin":
			return Listing{}, &RefusedError{name, kindOldExcel}
		case file.name == "META-INF/manifest.xml":
			return Listing{}, &RefusedError{name, kindOpenDocument}
		case isHidden(file.name), feeds.hide(file.name), file.name != pipedMember && !isDataName(file.name, extensions):
			listing.Skipped = append(listing.Skipped, entry)
		case len(listing.Data) > 0 && listing.Data[len(listing.Data)-1] == entry:
			return Listing{}, fmt.Errorf("%s: the zip %w: it has two files named %q", name, ErrDamaged, file.name)
		default:
			listing.Data = append(listing.Data, entry)
		}
	}
	if len(listing.Data) == 0 {
		return Listing{}, &RefusedError{name, kindWithoutData(kindZip, listing.Skipped)}
	}
	return listing, nil
}

func isHidden(name string) bool {
	for part := range strings.SplitSeq(slashed(name), "/") {
		if strings.EqualFold(part, "__macosx") || strings.HasPrefix(part, ".") && strings.Trim(part, ".") != "" {
			return true
		}
	}
	return false
}
