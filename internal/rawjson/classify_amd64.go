//go:build !purego

package rawjson

// classify is classifyWords in SSE2, which every amd64 processor has. It makes
// the splitter about three times as fast.
//
//go:noescape
func classify(text *block) (quotes, marks uint64)
