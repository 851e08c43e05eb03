package pipeline_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// sources returns the package's own files and those of its rooms, less tests.
func sources(t *testing.T, mode parser.Mode) map[string]*ast.File {
	t.Helper()
	files := map[string]*ast.File{}
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go") {
			files[filepath.ToSlash(path)], err = parser.ParseFile(token.NewFileSet(), path, nil, mode|parser.SkipObjectResolution)
		}
		return err
	})
	if err != nil || len(files) == 0 {
		t.Fatalf("found %d files: %v", len(files), err)
	}
	return files
}

func TestNoFormatIsNamedOutsideTheTable(t *testing.T) {
	formatName := regexp.MustCompile(`(?i)csv|tsv|geojson|gpx|parquet|tcx|nmea|km[lz]|shapefile|xlsx`)
	for path, file := range sources(t, 0) {
		ast.Inspect(file, func(node ast.Node) bool {
			var word string
			switch node := node.(type) {
			case *ast.Ident:
				word = node.Name
			case *ast.BasicLit:
				word = node.Value
			}
			if formatName.MatchString(word) && !strings.HasPrefix(path, "internal/format/") {
				t.Errorf("%s has %s", path, word)
			}
			return true
		})
	}
}

func TestBuiltInOperationsUseOnlyWhatIsExported(t *testing.T) {
	files, hidden := sources(t, 0), map[string]bool{}
	// What the rest of the package declares, at its top level or as a field or a method.
	for path, file := range files {
		if strings.Contains(path, "/") || strings.HasPrefix(path, "ops_") {
			continue
		}
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.FuncDecl:
				hidden[map[bool]string{true: "."}[node.Recv != nil]+node.Name.Name] = true
				return false
			case *ast.TypeSpec:
				hidden[node.Name.Name] = true
			case *ast.ValueSpec:
				for _, name := range node.Names {
					hidden[name.Name] = true
				}
			case *ast.Field:
				for _, name := range node.Names {
					hidden["."+name.Name] = true
				}
			}
			return true
		})
	}
	for path, file := range files {
		if !strings.HasPrefix(path, "ops_") {
			continue
		}
		ast.Inspect(file, func(node ast.Node) bool {
			var name string
			switch node := node.(type) {
			case *ast.ImportSpec:
				if strings.Contains(node.Path.Value, "/internal/") && !strings.HasSuffix(node.Path.Value, `/arith"`) {
					t.Errorf("%s imports %s", path, node.Path.Value)
				}
			case *ast.SelectorExpr:
				name = "." + node.Sel.Name
			case *ast.Ident:
				name = node.Name
			}
			if hidden[name] && !token.IsExported(strings.TrimPrefix(name, ".")) {
				t.Errorf("%s uses %s", path, name)
			}
			return true
		})
	}
}

func TestEveryFieldOfJobHasItsOwnComment(t *testing.T) {
	var fields []*ast.Field
	ast.Inspect(sources(t, parser.ParseComments)["job.go"], func(node ast.Node) bool {
		if spec, ok := node.(*ast.TypeSpec); ok && spec.Name.Name == "Job" {
			fields = spec.Type.(*ast.StructType).Fields.List
		}
		return fields == nil
	})
	if fields == nil {
		t.Fatal("found no Job")
	}
	for _, field := range fields {
		if len(field.Names) > 1 || !strings.HasPrefix(field.Doc.Text(), field.Names[0].Name+" ") {
			t.Errorf("%s has no comment of its own", field.Names)
		}
	}
}

func TestInputsAreDescribedWithoutAnyOutput(t *testing.T) {
	for path, file := range sources(t, 0) {
		if !strings.HasPrefix(path, "internal/schema/") && !strings.HasPrefix(path, "internal/input/") {
			continue
		}
		ast.Inspect(file, func(node ast.Node) bool {
			if name, ok := node.(*ast.Ident); ok && slices.Contains([]string{"Output", "Target", "Result", "NewWriter", "outlet"}, name.Name) {
				t.Errorf("%s names %s", path, name.Name)
			}
			return true
		})
	}
}

// floors are the rooms from the bottom up, as docs/architecture.md draws them.
var floors = []string{
	"arith cast phrase pool tempfile track unit",
	"condition format notice spill state stay",
	"batch paths spec",
	"audit input routes shuffle",
	"schema zones",
	"decode filter ops outlet tally transform",
	"total rig",
	"sink",
	"flow",
	"run",
}

func TestARoomImportsOnlyLowerFloorsAndHasTests(t *testing.T) {
	floorOf := func(room string) int {
		return slices.IndexFunc(floors, func(floor string) bool { return slices.Contains(strings.Fields(floor), room) })
	}
	for path, file := range sources(t, parser.ImportsOnly) {
		room, isRoom := strings.CutPrefix(filepath.ToSlash(filepath.Dir(path)), "internal/")
		if !isRoom {
			continue
		}
		if tests, _ := filepath.Glob(filepath.Join("internal", room, "*_test.go")); floorOf(room) < 0 || len(tests) == 0 && room != "rig" {
			t.Errorf("the room %s is on no floor, or has no tests", room)
		}
		for _, spec := range file.Imports {
			_, other, isOurs := strings.Cut(strings.Trim(spec.Path.Value, `"`), "legwork/pipeline")
			if other = strings.TrimPrefix(other, "/internal/"); isOurs && (other == "" || other == "rig" || floorOf(other) >= floorOf(room)) {
				t.Errorf("%s imports %s, which is not on a lower floor", path, spec.Path.Value)
			}
		}
	}
}
