package xmltoken

import (
	"fmt"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"
)

// trace lists all that a walker shows. It takes the text of each t, passes over each s, and goes into the rest.
func trace(input string, onlyDecodes bool) string {
	var out strings.Builder
	w := NewWalker("in", iotest.HalfReader(strings.NewReader(input)))
	w.onlyDecodes = onlyDecodes
	var visit func()
	visit = func() {
		for name := range w.Children() {
			fmt.Fprintf(&out, "%d:%s%q(", w.Line(), name, w.Attribute("r"))
			if name == "t" {
				// The decoder gives nothing of a text that has an error further on.
				if text := w.AppendText(nil); w.Err() == nil {
					fmt.Fprintf(&out, "%q", text)
				}
			} else if name != "s" {
				visit()
			}
			out.WriteString(")")
		}
	}
	if visit(); w.Err() != nil {
		return out.String() + " fails"
	}
	return fmt.Sprint(out.String(), w.TakeNotes())
}

func TestAWalkerShowsWhatItIsAskedFor(t *testing.T) {
	const input = "<?xml version=\"1.0\"?>\n<a r='1'>\r\n<s><t>no</t></s><x:t>b\r\nc &amp; <![CDATA[<d>]]></x:t>\n<t r=\"2\"/><t x:r=\"3\" />&</a>"
	if got, want := trace(input, false), `2:a"1"(3:s""()3:t""("b\nc & <d>")5:t"2"("")5:t"3"(""))[{mended-text 1 5}]`; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAWalkerSaysWhereTheXMLIsWrong(t *testing.T) {
	for input, want := range map[string]string{
		"<a>\n<b></b>\n<b></a>":           `in:3: byte 15: malformed XML: element "b" is closed as "a"`,
		"<a>\n<b></b>\n<b>cut":            "in:3: byte 18: the input ends in the middle of the XML",
		"<a/>\nmore":                      `in:1: byte 4: found "more" outside any element`,
		strings.Repeat("<a>", maxDepth+1): "in:1: byte 3000: elements are nested deeper than the limit of 1000",
	} {
		w := NewWalker("in", strings.NewReader(input))
		for w.Child(0) != "" {
			continue
		}
		if got := fmt.Sprint(w.Err()); got != want {
			t.Errorf("%.40q: got %s, want %s", input, got, want)
		}
	}
}

func TestAPlainTextMayBeLongerThanTheDecoderHolds(t *testing.T) {
	long := strings.Repeat("1,2,3 \r\n", maxHeldBytes/6)
	w := NewWalker("in", strings.NewReader("<a>"+long+"</a>"))
	if w.Child(0); string(w.AppendText(nil)) != strings.ReplaceAll(long, "\r", "") {
		t.Errorf("got another text, and %v", w.Err())
	}
}

func expectWhatTheDecoderShows(t interface{ Fatalf(string, ...any) }, input string) {
	if got, want := trace(input, false), trace(input, true); got != want {
		t.Fatalf("%q:\ngot  %s\nwant %s", input, got, want)
	}
}

func TestPlainMarkupIsReadAsTheDecoderReadsIt(t *testing.T) {
	attributes := rapid.SampledFrom([]string{"", "", ` r="A1"`, ` r='1'`, ` x:r="é" s="2"`, ` r="a&amp;b"`, ` xmlns:r="u"`, "\nr=\"1\"", ` r=""`, " ", ` r="<"`})
	texts := rapid.SampledFrom([]string{"", "1.5", "\n\t", "\r\n", "a\rb", "é", "&lt;", "&", "]", "\x01", "<!-- c -->", "<![CDATA[<&]]>", strings.Repeat("long ", 9000)})
	var element func(t *rapid.T, depth int) string
	element = func(t *rapid.T, depth int) string {
		name := rapid.SampledFrom([]string{"a", "t", "s", "x:t"}).Draw(t, "name")
		start := "<" + name + attributes.Draw(t, "attributes")
		if rapid.IntRange(0, 4).Draw(t, "empty") == 4 {
			return start + "/>"
		}
		content := texts.Draw(t, "text")
		for range rapid.IntRange(0, 3-depth).Draw(t, "children") {
			content += element(t, depth+1) + texts.Draw(t, "text")
		}
		return start + ">" + content + "</" + name + ">"
	}
	rapid.Check(t, func(t *rapid.T) { expectWhatTheDecoderShows(t, "<a>"+element(t, 0)+element(t, 0)+"</a>") })
}

func FuzzWalker(f *testing.F) {
	f.Add("<a><t r=\"1\">x</t>\r\n<t x:r=\"2\">é]\n</t><s/><s /><x:t/><x:t>&lt;</x:t></a>")
	f.Fuzz(func(t *testing.T, input string) { expectWhatTheDecoderShows(t, input) })
}
