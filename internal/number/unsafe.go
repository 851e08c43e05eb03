package number

import "unsafe"

// borrowString views text as a string, for a call that does not keep it.
func borrowString(text []byte) string { return unsafe.String(unsafe.SliceData(text), len(text)) }
