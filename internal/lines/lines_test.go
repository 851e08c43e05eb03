package lines

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func readAll(r io.Reader) (lines []string, numbers []int64, err error) {
	for l := NewReader(r); ; {
		line, err := l.Next()
		if err != nil {
			return lines, numbers, err
		}
		lines, numbers = append(lines, string(line)), append(numbers, l.Number)
	}
}

func FuzzLinesAreThoseOfPackageStrings(f *testing.F) {
	for _, text := range []string{"", "a", "a\n", "a\r\n\r\nb", "a\r\r\nb\n", "a\rb\r\rc", "a\rb\nc"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = text[:min(len(text), longestBytes-1)]
		plain := text
		if !strings.Contains(text, "\n") {
			plain = strings.ReplaceAll(text, "\r", "\n")
		}
		var want []string
		for line := range strings.Lines(plain) {
			want = append(want, strings.TrimRight(line, "\r\n"))
		}
		if got, _, err := readAll(iotest.OneByteReader(strings.NewReader(text))); !slices.Equal(got, want) || !errors.Is(err, io.EOF) {
			t.Errorf("%q: got %q (%v), want %q", text, got, err, want)
		}
	})
}

func TestAnEndlessLineComesInPiecesUnderOneNumber(t *testing.T) {
	long := strings.Repeat("x", 2*longestBytes+5)
	got, numbers, _ := readAll(strings.NewReader("a\n" + long + "\nb"))
	if want := []int64{1, 2, 2, 2, 3}; strings.Join(got, "") != "a"+long+"b" || !slices.Equal(numbers, want) {
		t.Errorf("got the numbers %v, want %v, and all the text", numbers, want)
	}
}

func TestALineThatAFailureCutsIsNotGiven(t *testing.T) {
	failure := errors.New("unplugged")
	if got, _, err := readAll(io.MultiReader(strings.NewReader("a\nb"), iotest.ErrReader(failure))); len(got) != 1 || !errors.Is(err, failure) {
		t.Errorf("got %q and %v", got, err)
	}
}

func TestBlocksAreWholeLinesAndLoseNone(t *testing.T) {
	text, joined := strings.Repeat("a line\n", longestBytes/3)+"last", ""
	for l := NewReader(strings.NewReader(text)); ; {
		block, err := l.NextBlock()
		if err != nil {
			break
		}
		if joined += string(block); block[len(block)-1] != '\n' && joined != text {
			t.Fatalf("a block ends at byte %d, within a line", len(joined))
		}
	}
	if joined != text {
		t.Errorf("got %d bytes, want %d", len(joined), len(text))
	}
}
