package fileio

import (
	"context"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/io/store"
)

var (
	dataExtensions = []string{
		".csv", ".tsv", ".tab", ".psv", ".txt", ".dat", ".plt", ".gpx",
		".geojson", ".json", ".geojsonl", ".geojsons", ".geojsonseq", ".ndjson", ".jsonl", ".seq",
	}
	noticeNames = []string{"readme", "read_me", "read me", "license", "licence", "copying", "copyright", "citation", "changelog"}

	// feedTables are those that a GTFS feed is known by, beside its shapes.
	feedTables = []string{"agency.txt", "routes.txt", "stops.txt", "stop_times.txt", "trips.txt"}
)

const feedShapes = "shapes.txt"

// Entry is a file, or a member of a zip.
type Entry struct {
	Path   string
	Member string // for [Options.Member]; empty unless Path is a zip
}

// Name returns the path, and for a member "a.zip/b.csv".
func (e Entry) Name() string {
	if e.Member == "" {
		return e.Path
	}
	return e.Path + "/" + e.Member
}

// Listing is the files that a path stands for, in name order.
type Listing struct {
	Data []Entry

	// Skipped are the others, less the hidden names of a folder.
	Skipped []Entry
}

// List returns what a path stands for: the files below a folder or in a zip, the
// member that it names as "a.zip/b.csv", or else just itself. It takes nothing
// from a pipe.
//
// Data has the usual extensions of text data, or one of the given ones. Of a GTFS
// feed, only the shapes are data. A workbook or a KMZ is one data file if its extension
// is given. Any other workbook, and a folder or a zip with no data file, are a [*RefusedError].
func List(path string, extensions []string) (Listing, error) {
	listing, _, err := ListIn(context.Background(), store.Disk{}, path, extensions)
	return listing, err
}

// ListIn is like [List], for a path of any store. It also describes the file at each entry's path.
func ListIn(ctx context.Context, files store.Store, path string, extensions []string) (Listing, map[string]store.Info, error) {
	l := lister{ctx, files, extensions, map[string]store.Info{}}
	listing, err := l.list(path)
	return listing, l.infos, err
}

// lister finds data files in a store, and keeps what it learns of each on the way.
type lister struct {
	ctx        context.Context
	store      store.Store
	extensions []string
	infos      map[string]store.Info
}

func (l lister) list(path string) (Listing, error) {
	info, err := l.store.Stat(l.ctx, path)
	switch l.infos[path] = info; {
	case info.Kind == store.Folder:
		return l.folder(path)
	case info.Kind == store.Regular:
		return l.file(path)
	case err == nil:
		return Listing{Data: []Entry{{Path: path}}}, nil
	}
	if entry := LocateIn(l.ctx, l.store, path); entry.Member != "" {
		return l.within(entry)
	}
	return Listing{}, pathError("open", path, err)
}

// Locate splits a path that leads into a zip. Any other is the entry's path as it is.
func Locate(path string) Entry { return LocateIn(context.Background(), store.Disk{}, path) }

// LocateIn is like [Locate], for a path of any store.
func LocateIn(ctx context.Context, files store.Store, path string) Entry {
	for end := len(path) - 1; end > 0; end-- {
		if !os.IsPathSeparator(path[end]) {
			continue
		}
		if info, err := files.Stat(ctx, path[:end]); err == nil {
			if info.Kind == store.Regular && isZipAt(ctx, files, path[:end]) {
				return Entry{path[:end], filepath.ToSlash(path[end+1:])}
			}
			break
		}
	}
	return Entry{Path: path}
}

// slashed returns a name with slashes where a zip made on Windows may have backslashes.
func slashed(name string) string { return strings.ReplaceAll(name, `\`, "/") }

func isDataName(name string, extensions []string) bool {
	base := TrimCompression(path.Base(strings.ToLower(slashed(name))))
	extension := path.Ext(base)
	// A table such as licensed_vessels.csv is no notice.
	isNotice := extension == ".txt" && slices.ContainsFunc(noticeNames, func(notice string) bool {
		return strings.HasPrefix(base, notice) || strings.HasSuffix(base, notice+extension)
	})
	isLock := strings.HasPrefix(base, "~$") // which Excel keeps beside a workbook that is open
	return !isNotice && !isLock && (slices.Contains(dataExtensions, extension) || slices.Contains(extensions, extension))
}

// feeds are the folders that hold a GTFS feed, in lower case.
type feeds map[string]bool

func findFeeds(names []string) feeds {
	// The shapes and one more table make a feed, and so do three tables without shapes.
	const enough = 3
	evidence := map[string]int{}
	for _, name := range names {
		if folder, base := splitFeedName(name); base == feedShapes {
			evidence[folder] += enough - 1
		} else if slices.Contains(feedTables, base) {
			evidence[folder]++
		}
	}
	found := feeds{}
	for folder, points := range evidence {
		if points >= enough {
			found[folder] = true
		}
	}
	return found
}

// hide reports whether a file lies in a feed, and is not its shapes.
func (f feeds) hide(name string) bool {
	folder, base := splitFeedName(name)
	return f[folder] && base != feedShapes
}

func splitFeedName(name string) (folder, base string) {
	return path.Split(TrimCompression(strings.ToLower(slashed(name))))
}

// kindWithoutData says what a folder or a zip is, in which every file was skipped.
func kindWithoutData(container string, skipped []Entry) string {
	var names []string
	for _, entry := range skipped {
		if kind := kindsByExtension[extension(TrimCompression(entry.Name()))]; kind != "" {
			return container + " with " + kind
		}
		names = append(names, entry.Name())
	}
	if len(findFeeds(names)) > 0 {
		return kindShapelessFeed
	}
	return container + withoutData
}
