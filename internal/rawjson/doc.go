// Package rawjson checks, cuts and splices JSON as text, for the formats that
// are made of it. Nothing is decoded into values, so every token survives.
package rawjson

const (
	// MaxBytes limits one record, and the text on either side of an array of them.
	MaxBytes = 256 << 20

	// MaxDepth limits the nesting of objects and arrays, the record included.
	MaxDepth = 1000
)
