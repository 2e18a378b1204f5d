// The arithmetic of orders. Each operation keeps the value up to a constant factor.
#include "order.h"

#include "summa/hash.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MOST_PRODUCTS = 200, LONGEST_KEY = 2000, HIGHEST_EXPANSION = 8 };

static void print_factors(Text *text, OrderProduct product) {
  for (size_t i = 0; i < product.factors.count; i++) {
    OrderFactor each = product.factors.items[i];
    text_print(text, "[%s:%.9g:%.9g:%.9g]", each.size->key, each.growth.base, each.growth.degree,
               each.growth.log);
  }
}

// It is cut short, as a hash, so that nesting cannot make it grow without end.
static const char *key_of(Arena *arena, Order order) {
  Text text = {.arena = arena};
  for (size_t i = 0; i < order.count; i++) {
    text_print(&text, "+%.9g", order.items[i].coefficient);
    print_factors(&text, order.items[i]);
  }
  if (text.length <= LONGEST_KEY) return text_string(&text);
  Hash hash = hash_bytes((Bytes){(const uint8_t *)text.characters, text.length});
  return string_format(arena, "#%" PRIx64 "%" PRIx64, hash.high, hash.low);
}

Order order_constant(Arena *arena, double value) {
  Order order = {0};
  if (value != 0) vector_push(arena, &order, (OrderProduct){.coefficient = value});
  return order;
}

static Order of_size(Arena *arena, const Size *size, Growth growth) {
  Order order = order_constant(arena, 1);
  vector_push(arena, &order.items[0].factors, (OrderFactor){size, growth});
  return order;
}

static Order of_new_size(Arena *arena, Size size) {
  return of_size(arena, arena_copy(arena, &size, sizeof size), (Growth){1, 1, 0});
}

static Order composite(Arena *arena, SizeKind kind, const char *sign, Order left, Order right) {
  const char *key =
      string_format(arena, "(%s %s %s)", key_of(arena, left), sign, key_of(arena, right));
  return of_new_size(arena,
                     (Size){kind, key, {left, right}, order_length(left) + order_length(right)});
}

Order order_name(Arena *arena, const char *name) {
  return of_new_size(arena, (Size){SIZE_NAME, .key = name});
}

bool order_is_constant(Order order, double *value) {
  if (order.count > 1 || (order.count && order.items[0].factors.count)) return false;
  if (value) *value = order.count ? order.items[0].coefficient : 0;
  return true;
}

static int compare_products(OrderProduct left, OrderProduct right) {
  for (size_t i = 0; i < left.factors.count && i < right.factors.count; i++) {
    OrderFactor first = left.factors.items[i], second = right.factors.items[i];
    int order = strcmp(first.size->key, second.size->key);
    if (!order) order = growth_compare(first.growth, second.growth);
    if (order) return order;
  }
  return (left.factors.count > right.factors.count) - (left.factors.count < right.factors.count);
}

static void include(Arena *arena, Order *order, OrderProduct product) {
  size_t at = 0;
  while (at < order->count && compare_products(order->items[at], product) < 0) at++;
  if (at < order->count && compare_products(order->items[at], product) == 0) {
    order->items[at].coefficient += product.coefficient;
    return;
  }
  vector_push(arena, order, product);
  memmove(order->items + at + 1, order->items + at, (order->count - 1 - at) * sizeof product);
  order->items[at] = product;
}

Order order_add(Arena *arena, Order left, Order right) {
  if (left.count + right.count > MOST_PRODUCTS)
    return composite(arena, SIZE_OPAQUE, "+", left, right);
  vector_detach(arena, &left);
  for (size_t i = 0; i < right.count; i++) include(arena, &left, right.items[i]);
  return left;
}

static Order without_constant(Order order) {
  if (order.count && !order.items[0].factors.count)
    return (Order){order.items + 1, order.count - 1, order.count - 1};
  return order;
}

Order order_subtract(Arena *arena, Order left, Order right) {
  double first, second;
  if (order_is_constant(left, &first) && order_is_constant(right, &second))
    return order_constant(arena, fmax(0, first - second));
  if (order_is_constant(right, NULL)) return left;
  return composite(arena, SIZE_DIFFERENCE, "-", without_constant(left), without_constant(right));
}

static OrderProduct multiplied(Arena *arena, OrderProduct left, OrderProduct right) {
  OrderProduct product = {.coefficient = left.coefficient * right.coefficient};
  for (size_t i = 0, k = 0; i < left.factors.count || k < right.factors.count;) {
    int order = i == left.factors.count ? 1
                : k == right.factors.count
                    ? -1
                    : strcmp(left.factors.items[i].size->key, right.factors.items[k].size->key);
    OrderFactor each = order <= 0 ? left.factors.items[i++] : right.factors.items[k++];
    if (order == 0) {
      Growth other = right.factors.items[k++].growth;
      each.growth = (Growth){each.growth.base * other.base, each.growth.degree + other.degree,
                             each.growth.log + other.log};
    }
    vector_push(arena, &product.factors, each);
  }
  return product;
}

Order order_multiply(Arena *arena, Order left, Order right) {
  if (left.count * right.count > MOST_PRODUCTS)
    return composite(arena, SIZE_OPAQUE, "*", left, right);
  Order order = {0};
  for (size_t i = 0; i < left.count; i++)
    for (size_t k = 0; k < right.count; k++)
      include(arena, &order, multiplied(arena, left.items[i], right.items[k]));
  return order;
}

static Order extreme(Arena *arena, SizeKind kind, const char *sign, Order left, Order right) {
  bool turns = strcmp(key_of(arena, left), key_of(arena, right)) > 0;
  return composite(arena, kind, sign, turns ? right : left, turns ? left : right);
}

Order order_minimum(Arena *arena, Order left, Order right) {
  if (order_is_constant(left, NULL)) return left;
  if (order_is_constant(right, NULL)) return right;
  return extreme(arena, SIZE_MINIMUM, "min", left, right);
}

// It is not the sum, which is too large by a factor that counts in an exponent or a difference.
Order order_maximum(Arena *arena, Order left, Order right) {
  double first, second;
  bool is_left_constant = order_is_constant(left, &first);
  if (order_is_constant(right, &second)) return is_left_constant && first < second ? right : left;
  return is_left_constant ? right : extreme(arena, SIZE_MAXIMUM, "max", left, right);
}

// A sum is as large as its largest product, so a power goes into each.
static Order raised(Arena *arena, Order base, double exponent) {
  Order order = order_constant(arena, 1);
  if (exponent == floor(exponent) && exponent <= HIGHEST_EXPANSION) {
    for (int i = 0; i < (int)exponent; i++) order = order_multiply(arena, order, base);
    return order;
  }
  order = (Order){0};
  for (size_t i = 0; i < base.count; i++) {
    OrderProduct each = base.items[i];
    each.coefficient = pow(each.coefficient, exponent);
    vector_detach(arena, &each.factors);
    for (size_t k = 0; k < each.factors.count; k++) {
      Growth *growth = &each.factors.items[k].growth;
      *growth =
          (Growth){pow(growth->base, exponent), growth->degree * exponent, growth->log * exponent};
    }
    include(arena, &order, each);
  }
  return order;
}

// An exponent must be exact, and only sums of plain names are kept so.
static bool is_linear(Order order) {
  for (size_t i = 0; i < order.count; i++) {
    OrderProduct each = order.items[i];
    if (each.factors.count > 1 ||
        (each.factors.count && growth_compare(each.factors.items[0].growth, (Growth){1, 1, 0})))
      return false;
  }
  return true;
}

Order order_power(Arena *arena, Order base, Order exponent) {
  double value;
  if (order_is_constant(exponent, &value)) return raised(arena, base, value);
  if (!order_is_constant(base, &value) || !is_linear(exponent))
    return composite(arena, SIZE_OPAQUE, "^", base, exponent);
  Order order = order_constant(arena, 1);
  for (size_t i = 0; value > 1 && i < exponent.count; i++) {
    OrderProduct each = exponent.items[i];
    if (each.factors.count)
      order = order_multiply(
          arena, order,
          of_size(arena, each.factors.items[0].size, (Growth){pow(value, each.coefficient), 0, 0}));
  }
  return order;
}

// The logarithm of a sum or of a product is as large as the sum of the logarithms.
Order order_log(Arena *arena, Order order) {
  Order sum = order_constant(arena, 1);
  for (size_t i = 0; i < order.count; i++)
    for (size_t k = 0; k < order.items[i].factors.count; k++) {
      OrderFactor each = order.items[i].factors.items[k];
      bool is_power = each.growth.base > 1;
      Order log = of_size(arena, each.size, (Growth){1, is_power, !is_power});
      if (!is_power && each.growth.degree == 0)
        log = composite(arena, SIZE_OPAQUE, "log", log, (Order){0});
      sum = order_add(arena, sum, log);
    }
  return sum.count > 1 ? without_constant(sum) : sum;
}

double order_length(Order order) {
  double length = (double)order.count;
  for (size_t i = 0; i < order.count; i++)
    for (size_t k = 0; k < order.items[i].factors.count; k++)
      length += 1 + order.items[i].factors.items[k].size->length;
  return length;
}

void order_names(Arena *arena, Order order, Strings *names) {
  for (size_t i = 0; i < order.count; i++)
    for (size_t k = 0; k < order.items[i].factors.count; k++) {
      const Size *size = order.items[i].factors.items[k].size;
      bool is_new = size->kind == SIZE_NAME;
      for (size_t n = 0; n < names->count; n++) is_new &= strcmp(names->items[n], size->key) != 0;
      if (is_new) vector_push(arena, names, size->key);
      order_names(arena, size->parts[0], names);
      order_names(arena, size->parts[1], names);
    }
}

Inputs inputs_of(Logic *logic, Terms symbols) {
  Inputs inputs = {0};
  for (size_t i = 0; i < symbols.count; i++) {
    const Symbol *symbol = term_symbol(logic, symbols.items[i]);
    vector_push(logic->arena, &inputs,
                (Input){symbol->origin.text, range_at_least(symbol->range, rational(0))});
  }
  return inputs;
}
