//go:build !amd64 || purego

package rawjson

func classify(text *block) (quotes, marks uint64) { return classifyWords(text) }
