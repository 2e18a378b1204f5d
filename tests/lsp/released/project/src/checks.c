void assert(int), require(int), tick(void);
int receive(char *buffer, int size, void *context);

void configured(void) { require(FROM_SETTINGS + FROM_DATABASE == 7); }

void modelled(char *buffer) {
  tick();
  int received = receive(buffer, 8, 0);
  assert(received <= 8);
}

int count(int n) {
  assert(n >= 0);
  int total = 0;
  for (int i = 0; i < n; i++) total += 2;
  assert(total == 2 * n);
  return total;
}

void wrong_call(void) { count(-1); }

void wraps(unsigned ticket) {
  unsigned next = ticket + 1;
  assert(next > ticket);
}

void dead_branch(int n) {
  if (n > 0 && n < 0) assert(0);
}

void opaque(void) {
  int value;
  __asm__("" : "=r"(value));
  assert(value);
}

void endless(void) {
  for (;;) {}
}

int main(void) { return count(3); }
