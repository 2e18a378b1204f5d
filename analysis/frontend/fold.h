// Makes expressions in their simplest form. What may be undefined is neither folded to a value nor
// dropped.
#pragma once

#include "summa/ir.h"

extern const IrType fold_boolean;

bool fold_is_constant(const IrExpression *expression, IrValue value);
bool fold_may_be_undefined(const IrExpression *value); // for some values of its variables

// The value modulo the range of `type`. Where that cannot differ, it keeps its narrower type.
const IrExpression *fold_convert(Arena *arena, const IrExpression *value, IrType type);
const IrExpression *fold_binary(Arena *arena, IrOperator op, IrType type, bool wraps,
                                const IrExpression *left, const IrExpression *right);
const IrExpression *fold_compare(Arena *arena, IrOperator op, const IrExpression *left,
                                 const IrExpression *right);
const IrExpression *fold_truth(Arena *arena, const IrExpression *value); // 0 or 1
const IrExpression *fold_not(Arena *arena, const IrExpression *value);
const IrExpression *fold_select(Arena *arena, IrType type, const IrExpression *condition,
                                const IrExpression *chosen, const IrExpression *otherwise);
const IrExpression *fold_offset(Arena *arena, const IrExpression *pointer,
                                const IrExpression *bytes);
// The same pointer, at this position in an array.
const IrExpression *fold_in_array(Arena *arena, const IrExpression *pointer,
                                  IrArrayPosition position);
const IrExpression *fold_number(Arena *arena, IrValue value); // a size or an offset
