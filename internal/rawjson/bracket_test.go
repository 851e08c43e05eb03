package rawjson

import (
	"strings"
	"testing"
)

func TestClassifiersFindEveryByteInEveryPlace(t *testing.T) {
	for first := range 256 {
		var text block
		var want [2]uint64
		for i := range text {
			text[i] = byte(first + 31*i)
			if text[i] == '"' {
				want[0] |= 1 << i
			}
			if strings.IndexByte(`[\]{|}`, text[i]) >= 0 {
				want[1] |= 1 << i
			}
		}
		for name, classifier := range map[string]func(*block) (uint64, uint64){"classify": classify, "classifyWords": classifyWords} {
			if quotes, marks := classifier(&text); [2]uint64{quotes, marks} != want {
				t.Errorf("%s(%q) = %x, %x; want %x", name, text, quotes, marks, want)
			}
		}
	}
}

func TestEscapesAreFollowedAcrossBlocks(t *testing.T) {
	for padding := range 2 * len(block{}) {
		for _, escapes := range []string{`\"}`, `\\`, `\\\"]`, `\n}`} {
			text := `{"` + strings.Repeat("x", padding) + escapes + `":[]}`
			if got := MatchBracket([]byte(text+`"}`), 0); got != len(text) {
				t.Errorf("matchBracket(%s) = %d, want %d", text, got, len(text))
			}
		}
	}
}
