// Gen writes the AVX2 assembly of the packages number and csvio. Run it through
// go generate in either. Each routine has a portable twin there, which says what
// it computes; the comments here say how.
package main

import (
	"bytes"
	"encoding/binary"
	"flag"
	"log"
	"math"

	. "github.com/mmcloughlin/avo/build"   //nolint:revive // Instructions read as assembly.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // Likewise operands.
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	target := flag.String("for", "", "the package to write for: number or csvio")
	flag.Parse()
	ConstraintExpr("!purego")
	switch *target {
	case "number":
		parseCells()
		parseLongCells()
		printValues()
	case "csvio":
		indexBlocks()
		cutCellsAVX2()
		joinRows()
	default:
		log.Fatalf("no routines for %q", *target)
	}
	Generate()
}

var declaredTables = map[string]Mem{}

// table declares read-only data, whose length is a multiple of eight, once for each name.
func table(name string, data []byte) Mem {
	if mem, declared := declaredTables[name]; declared {
		return mem
	}
	mem := GLOBL(name, RODATA|NOPTR)
	declaredTables[name] = mem
	for at := 0; at < len(data); at += 8 {
		DATA(at, U64(binary.LittleEndian.Uint64(data[at:])))
	}
	return mem
}

// repeated declares a vector that repeats a pattern of one, two, four or eight bytes.
func repeated(name string, pattern any) Mem {
	data, err := binary.Append(nil, binary.LittleEndian, pattern)
	if err != nil {
		log.Fatal(err)
	}
	return table(name, bytes.Repeat(data, 32/len(data)))
}

func appendFloat(data []byte, x float64) []byte {
	return binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
}

func address(mem Mem) reg.GPVirtual {
	r := GP64()
	LEAQ(mem, r)
	return r
}

func argument(name string) reg.Register { return Load(Param(name), GP64()) }

func clone(from Op) reg.GPVirtual {
	r := GP64()
	MOVQ(from, r)
	return r
}

func zero() reg.GPVirtual {
	r := GP64()
	XORL(r.As32(), r.As32())
	return r
}

// spill keeps a value on the stack, where registers run short.
func spill(value Op) Mem {
	mem := AllocLocal(8)
	MOVQ(value, mem)
	return mem
}

// everyByte returns a vector full of the low byte of a register.
func everyByte(from reg.Register) reg.VecVirtual {
	v := YMM()
	VMOVQ(from, v.AsX())
	VPBROADCASTB(v.AsX(), v)
	return v
}

// apply runs a vector instruction into a new register. Operands are in the
// assembler's order, so apply(VSUBPD, b, a) is a - b.
func apply(instruction func(...Op), operands ...Op) reg.VecVirtual {
	result := YMM()
	instruction(append(operands, result)...)
	return result
}

// fixed adapts an instruction that takes exactly three operands to apply.
func fixed(instruction func(a, b, c Op)) func(...Op) {
	return func(operands ...Op) { instruction(operands[0], operands[1], operands[2]) }
}

func vector(from Mem) reg.VecVirtual {
	v := YMM()
	VMOVDQU(from, v)
	return v
}
