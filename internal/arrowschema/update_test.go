package arrowschema

import (
	"encoding/base64"
	"slices"
	"testing"

	flatbuffers "github.com/google/flatbuffers/go"

	"github.com/legwork-geo/legwork/internal/parquet"
)

// That Arrow itself reads the result is tested with the command.

func leaves(names ...string) (all []*parquet.Node) {
	for _, name := range names {
		all = append(all, parquet.NewLeaf(name, parquet.Float, false))
	}
	return all
}

func startingSchema() string {
	b := flatbuffers.NewBuilder(0)
	fields := []flatbuffers.UOffsetT{addField(b, leaves("a")[0]), addField(b, leaves("b")[0])}
	pairs := []flatbuffers.UOffsetT{addPair(b, "geo", "old"), addPair(b, "own", "kept"), addPair(b, "pandas", "old")}
	return finish(b, 4, addList(b, fields), addList(b, pairs))
}

func TestFieldsAndMetadataAreReplacedAgainAndAgain(t *testing.T) {
	once := Update(startingSchema(), []string{"a"}, leaves("c"), map[string]string{"geo": "", "pandas": "new", "absent": "x"})
	data, err := base64.StdEncoding.DecodeString(Update(once, []string{"c"}, leaves("c", "d"), nil))
	if err != nil || len(data) == 0 || len(data)%8 != 0 {
		t.Fatalf("got %d bytes (%v), want a multiple of 8", len(data), err)
	}
	schema := table{flatbuffers.Table{Bytes: data[8:], Pos: flatbuffers.GetUOffsetT(data[8:])}}.child(messageHeader)
	holds := func(slot int) func(table, string) bool {
		return func(t table, want string) bool { return t.has(slot)(want) }
	}
	if !slices.EqualFunc(schema.list(schemaFields), []string{"b", "c", "d"}, holds(fieldName)) {
		t.Errorf("want the fields b, c and d in %q", data)
	}
	if !slices.EqualFunc(schema.list(schemaMetadata), []string{"kept", "new"}, holds(pairValue)) {
		t.Errorf("want the values kept and new in %q", data)
	}
}

func FuzzUpdate(f *testing.F) {
	data, _ := base64.StdEncoding.DecodeString(startingSchema())
	f.Add(data)
	f.Add(data[:len(data)/2])
	f.Fuzz(func(t *testing.T, data []byte) {
		if got := Update(base64.StdEncoding.EncodeToString(data), []string{"a"}, leaves("c"), map[string]string{"geo": "new"}); len(got) > 1000+8*len(data) {
			t.Errorf("%d bytes became %d", len(data), len(got))
		}
	})
}
