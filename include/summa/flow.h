// The shape of a control-flow graph: its loops, and where its variables are live.
#pragma once

#include "summa/bitset.h"
#include "summa/ir.h"

typedef VECTOR(IrBlockId) IrBlockIds;

// A strongly connected set of blocks, with one of them chosen as its head. The loops inside it are
// those of the set without the edges into the head. Such an edge from inside is a jump back, and
// costs one step. In an irreducible graph a loop can also be entered at other blocks.
typedef struct IrLoop {
  size_t index; // in IrLoopNest.loops
  IrBlockId head;
  IrSite site; // the head's, or else the nearest that the loop has
  struct IrLoop *parent;
  size_t depth;
  bool has_side_entry;
  Bitset blocks; // those of inner loops too
  // Its own blocks and the heads of the loops directly inside it, `head` first. Every edge but a
  // jump back goes forward in this order, if an inner loop is taken as one node.
  IrBlockIds order;
} IrLoop;

typedef struct {
  // Outer loops come before inner ones, and earlier before later. The first is no real loop: it is
  // the whole function, with the entry as its head, no parent and depth 0.
  VECTOR(IrLoop *) loops;
  IrLoop **innermost; // for each block; null if it cannot be reached
} IrLoopNest;

IrLoopNest ir_find_loops(Arena *arena, const IrFunction *function);
bool ir_is_jump_back(const IrLoopNest *nest, IrBlockId from, IrBlockId to);

// Adds the variables that an expression (which may be null) or an instruction reads, or writes.
void ir_expression_reads(const IrExpression *expression, Bitset variables);
void ir_instruction_reads(const IrInstruction *instruction, Bitset variables);
void ir_instruction_writes(const IrInstruction *instruction, Bitset variables);

// The one instruction that writes a variable, or null if none or several do.
const IrInstruction *ir_sole_writer(const IrFunction *function, IrVariableId variable);

// For each block, the variables whose value at its start may still be read. A return reads
// `outputs`.
Bitset *ir_live_variables(Arena *arena, const IrFunction *function, IrVariableIds outputs);
