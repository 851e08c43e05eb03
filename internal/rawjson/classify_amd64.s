//go:build !purego

#include "textflag.h"

// REPEAT fills a register with the bytes of a word.
#define REPEAT(word, register) \
	MOVQ       $word, AX;   \
	MOVQ       AX, register; \
	PUNPCKLQDQ register, register

// SIXTEEN adds the bits for sixteen bytes to BX and DX. Adding 2 takes {|} to
// 125, 126 and 127, the only signed bytes that are greater than 124.
#define SIXTEEN(offset) \
	MOVOU    offset(SI), X0; \
	MOVO     X0, X1;         \
	PCMPEQB  X2, X0;         \
	PMOVMSKB X0, AX;         \
	SHLQ     $offset, AX;    \
	ORQ      AX, BX;         \
	POR      X3, X1;         \
	PADDB    X4, X1;         \
	PCMPGTB  X5, X1;         \
	PMOVMSKB X1, AX;         \
	SHLQ     $offset, AX;    \
	ORQ      AX, DX

// func classify(text *block) (quotes, marks uint64)
TEXT ·classify(SB), NOSPLIT, $0-24
	MOVQ text+0(FP), SI
	REPEAT(0x2222222222222222, X2)
	REPEAT(0x2020202020202020, X3)
	REPEAT(0x0202020202020202, X4)
	REPEAT(0x7c7c7c7c7c7c7c7c, X5)
	XORL BX, BX
	XORL DX, DX
	SIXTEEN(0)
	SIXTEEN(16)
	SIXTEEN(32)
	SIXTEEN(48)
	MOVQ BX, quotes+8(FP)
	MOVQ DX, marks+16(FP)
	RET
