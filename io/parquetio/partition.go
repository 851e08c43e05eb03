package parquetio

import (
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/parquet"
)

// nullPartition is Hive's name for the folder of rows that have no value.
const nullPartition = "__HIVE_DEFAULT_PARTITION__"

// partitionOf returns the key=value folders of a path, less those whose column the file has
// itself. Of two with one key, the inner counts.
func partitionOf(path string, schema *parquet.Node) (pairs []parquet.Pair) {
	folders := strings.Split(filepath.ToSlash(path), "/")
	for _, folder := range folders[:len(folders)-1] {
		key, value, found := strings.Cut(folder, "=")
		key = unescape(key)
		if !found || key == "" || fieldNamed(schema, key) != nil {
			continue
		}
		pairs = slices.DeleteFunc(pairs, func(p parquet.Pair) bool { return p.Key == key })
		pairs = append(pairs, parquet.Pair{Key: key, Value: unescape(value), IsNull: value == nullPartition || value == ""})
	}
	return pairs
}

func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		text = plain
	}
	return strings.ToValidUTF8(text, "\ufffd")
}

// kindOfFolders returns the kind of a column of folders that has one more. It is Null until one has a value.
func kindOfFolders(before parquet.Kind, pair parquet.Pair) parquet.Kind {
	kind := parquet.Text
	if _, isWhole := number.ParseWhole([]byte(pair.Value)); isWhole {
		kind = parquet.Signed
	} else if _, err := time.Parse(time.DateOnly, pair.Value); err == nil {
		kind = parquet.Date
	}
	switch {
	case pair.IsNull:
		return before
	case before == parquet.Null || before == kind:
		return kind
	}
	return parquet.Text
}
