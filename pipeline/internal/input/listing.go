package input

import (
	"context"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
)

// List is fileio.ListIn for the formats of the table. Of the layers of a map, only
// those that best suit a role are data. Sidecars go with their file, and are not listed.
func List(ctx context.Context, files store.Store, name string, role format.Role) (fileio.Listing, map[string]store.Info, error) {
	listing, infos, err := fileio.ListIn(ctx, files, name, format.Extensions())
	if err != nil {
		return listing, infos, err
	}
	listing.Skipped = withoutSidecars(listing.Skipped, listing.Data)
	isPassedOver := passedOverLayers(ctx, files, listing.Data, role)
	listing.Data = slices.DeleteFunc(listing.Data, func(entry fileio.Entry) bool {
		if isPassedOver[entry] {
			listing.Skipped = append(listing.Skipped, entry)
		}
		return isPassedOver[entry]
	})
	return listing, infos, nil
}

// splitName cuts a file's name before its extension, and before that of any compression.
func splitName(name string) (stem, compression string) {
	plain := fileio.TrimCompression(name)
	return strings.TrimSuffix(plain, path.Ext(plain)), name[len(plain):]
}

// SidecarsOf returns the names of the files that would belong to one, going by its extension.
func SidecarsOf(name string) (names []string) {
	if f := format.OfPath(name); f != nil {
		stem, _ := splitName(name)
		for _, extension := range f.Sidecars {
			names = append(names, stem+extension, stem+strings.ToUpper(extension))
		}
	}
	return names
}

func withoutSidecars(skipped, data []fileio.Entry) []fileio.Entry {
	isSidecar := map[string]bool{}
	for i := 0; len(skipped) > 0 && i < len(data); i++ {
		for _, name := range SidecarsOf(data[i].Name()) {
			isSidecar[name] = true
		}
	}
	return slices.DeleteFunc(skipped, func(e fileio.Entry) bool { return isSidecar[fileio.TrimCompression(e.Name())] })
}

// passedOverLayers compares the layers of each zip, and those that are in none.
func passedOverLayers(ctx context.Context, files store.Store, data []fileio.Entry, role format.Role) map[fileio.Entry]bool {
	type layerSet struct {
		format *format.Format
		zip    string
	}
	sets := map[layerSet][]fileio.Entry{}
	for _, entry := range data {
		if set := (layerSet{format: format.OfPath(entry.Name())}); set.format != nil && set.format.Suits != nil {
			if entry.Member != "" {
				set.zip = entry.Path
			}
			sets[set] = append(sets[set], entry)
		}
	}
	isPassedOver, zips := map[fileio.Entry]bool{}, new(fileio.ZipCache)
	for set, layers := range sets {
		scores, best := map[fileio.Entry]int{}, math.MinInt
		for i := 0; len(layers) > 1 && i < len(layers); i++ {
			// One that cannot be read stays among the data, so that the job says why.
			if start, ok := startOf(ctx, files, zips, layers[i]); ok && set.format.Signature(start) > format.Unlike {
				scores[layers[i]] = set.format.Suits(start, role)
				best = max(best, scores[layers[i]])
			}
		}
		for layer, score := range scores {
			isPassedOver[layer] = score < best
		}
	}
	return isPassedOver
}

func startOf(ctx context.Context, files store.Store, zips *fileio.ZipCache, entry fileio.Entry) (start []byte, ok bool) {
	in, err := fileio.Open(ctx, entry.Path, fileio.Options{Store: files, Member: entry.Member, Zips: zips, Binary: new(isAnything)})
	if err != nil {
		return nil, false
	}
	defer in.Close()
	start, err = in.Peek(signatureBytes)
	return start, err == nil || isEnd(err)
}

func isAnything([]byte) bool { return true }
