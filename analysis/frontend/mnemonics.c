// Whether inline assembly runs straight through. Only listed instructions do: an unknown word may
// be a jump, a directive that encodes one, or a macro of the assembler.
#include "parser.h"

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

typedef struct {
  const char *architectures, *mnemonics; // shell patterns, separated by spaces
  const char *counters;                  // the names under which an operand can be a jump
} InstructionSet;

static const InstructionSet sets[] = {
    {"x86_64 x86_64h amd64 i?86",
     "nop* pause [lms]fence serialize cpuid rdtsc rdtscp rdpmc rdpid rdrand* rdseed* [rw][dr]msr "
     "[rw][dr][fg]sbase x[gs]etbv mov* cmov* set[a-z] set[a-z][a-z] setn[abgl]e lea lea[wlq] xchg* "
     "xadd* cmp* add* adc* adox* sub* sbb* inc inc[bwlq] dec dec[bwlq] neg* not not[bwlq] mul* "
     "imul* div* idiv* and* or or[bwlq] orp[sd] xor* test test[bwlq] s[ah][lr] s[ah][lr][bwlqx] "
     "sh[lr]d* r[oc][lr] r[oc][lr][bwlqx] bt bt[wlq] bt[crs] bt[crs][wlq] bs[fr] bs[fr][wlq] "
     "bswap* "
     "[lt]zcnt* popcnt* bextr* bls[ir]* bzhi* pdep* pext* crc32* cbw cwd cwde cdq cdqe cqo cltd "
     "cltq cqto cl[cdi] st[cdi] cmc clac stac [ls]ahf push push[wlqf] pushf[lqd] pop pop[wlqf] "
     "popf[lqd] in in[bwl] out out[bwl] hlt prefetch* clflush* clwb invlpg wbinvd [ls][gi]dt* "
     "ldmxcsr stmxcsr fnstcw fstcw fldcw fnstsw fninit fnclex fwait fld* fst* fist* fsqrt frndint "
     "emms cvt* sqrt[sp][sd] min[sp][sd] max[sp][sd] round[sp][sd] pxor por pand* padd* psub* "
     "pmul* pcmp* pshuf* pmov* ps[lr][la]* punpck* pclmul* aes* vzero* vmov* vp* v*[sp][sd]",
     ""},
    {"aarch64* arm64*",
     "nop yield wf[ei] sev sevl isb d[ms]b csdb sb clrex mrs msr dc ic tlbi at prfm mov mov[knzi] "
     "mvn adr adrp add adds adc adcs sub subs sbc sbcs neg negs mul madd msub [su]mul[hl] "
     "[su]m[as][du][db]l [su]div and ands or[rn] eo[rn] bic bics ls[lr] asr ror cmp cmn ccm[pn] "
     "tst "
     "csel cset csetm csin[cv] csneg cinc cneg cl[sz] cnt rbit rev rev[0-9]* [su]xt[bhw] [su]bf* "
     "bfi bfxil extr crc32* ld* st[rpulxn1-4]* stadd* stclr* stset* steor* cas* swp* fmov fabs "
     "fneg "
     "fadd fsub fmul fdiv fsqrt fmadd fcvt* frint* [su]cvtf",
     ""},
    {"arm* thumb*",
     "nop* yield wf[ei] sev isb d[ms]b clrex cpsi[de] mrs msr m[rc][rc] mrrc mcrr vmrs vmsr pld* "
     "it it[te] it[te][te] it[te][te][te] mov* mvn* add* adc* sub* sbc* rsb* mul* ml[as]* [su]mul* "
     "[su]mla* umaal [su]div and* orr* orn* eor* bic* ls[lr]* asr* ror* rrx* cmp* cmn* tst* teq* "
     "clz "
     "rbit rev* [su]xt* [su]bfx bf[ic] [su]sat* qadd* qsub* sel ldr* str* lda* stl* ldm* stm* push "
     "pop swp swpb vmov* vldr* vstr* vabs* vadd* vsub* vmul* vdiv* vsqrt* vcvt*",
     "pc r15"},
    {"riscv32 riscv64",
     "nop pause wfi fence fence.* sfence.vma csr[rwsc] csr[wsc]i csrr[wsc] csrr[wsc]i rdcycle* "
     "rdtime* rdinstret* li la lla lui auipc mv not neg negw add addi addw addiw sub subw mul* "
     "div* "
     "rem remu remw remuw and andi andn or ori orn xor xori s[lr][la] s[lr][la][iw] s[lr][la]iw "
     "slt* "
     "seqz snez [sz]ext.* clz* ctz* cpop* rev8 ro[lr]* l[bhwd] l[bhw]u s[bhwd] lr.* sc.* amo* "
     "fl[wd] fs[wd] f[rs]csr f[rs]rm f[rs]flags fmv.* fabs.* fadd.* fsub.* fmul.* fdiv.* fsqrt.* "
     "fcvt.*",
     ""},
};

static bool matches(Arena *arena, const char *word, const char *patterns) {
  for (const char *at = patterns; *at; at += strspn(at, " ")) {
    int length = (int)strcspn(at, " ");
    if (fnmatch(string_format(arena, "%.*s", length, at), word, 0) == 0) return true;
    at += length;
  }
  return false;
}

static const char *take_word(Arena *arena, const char **at) {
  const char *start = *at + strspn(*at, " ");
  size_t length = strspn(start, "abcdefghijklmnopqrstuvwxyz0123456789._");
  *at = start + length;
  return string_format(arena, "%.*s", (int)length, start);
}

static bool names_counter(Arena *arena, const InstructionSet *set, const char *operands) {
  while (*operands) {
    const char *word = take_word(arena, &operands);
    if (is_among(word, set->counters)) return true;
    operands += !*word && *operands;
  }
  return false;
}

static bool line_runs_through(Arena *arena, const InstructionSet *set, const char *line) {
  const char *word = take_word(arena, &line);
  if (!*word) return !*line || *line == '#' || strncmp(line, "//", 2) == 0; // blank, or a comment
  if (*line == ':' || strncmp(line, "%=:", 3) == 0)
    return line_runs_through(arena, set, strchr(line, ':') + 1);
  if (set == sets && strcmp(word, "lock") == 0) return line_runs_through(arena, set, line);
  bool ends = !*line || *line == ' ' ||
              (set == sets && (*line == '{' || line[0] == '%') && line[1] &&
               strchr(*line == '{' ? "bwlq" : "z", line[1]));
  return ends && !strchr(word, '_') && matches(arena, word, set->mnemonics) &&
         !names_counter(arena, set, line);
}

// The template in lower case, with semicolons between its lines. Null if it has an odd character.
static char *plain_template(Arena *arena, const char *literal) {
  char *text = arena_array(arena, char, strlen(literal) + 1), *end = text;
  for (const char *at = literal + 1; *at != '"'; at++) {
    if (!*at || (*at == '\\' && at[1] != 'n' && at[1] != 't')) return NULL;
    if (*at == '\\')
      *end++ = *++at == 'n' ? ';' : ' ';
    else
      *end++ = (char)tolower((unsigned char)*at);
  }
  return text;
}

// `rep nop` is how `pause` was first written.
static void hide_pause(char *text) {
  for (char *at = text; (at = strstr(at, "rep")); at++) {
    const char *next = at + 3 + strspn(at + 3, "; ");
    if (next > at + 3 && strncmp(next, "nop", 3) == 0 && (at == text || strchr("; ", at[-1])))
      memset(at, ' ', 3);
  }
}

bool assembly_runs_through(Arena *arena, const char *architecture, const char *statement) {
  static const InstructionSet any = {"*", "nop", ""};
  const char *literal = statement ? strchr(statement, '"') : NULL;
  char *text = literal ? plain_template(arena, literal) : NULL;
  if (!text) return false;
  const InstructionSet *set = &any;
  for (size_t i = sizeof sets / sizeof *sets; i-- > 0;)
    if (matches(arena, architecture, sets[i].architectures)) set = &sets[i];
  if (set == sets) hide_pause(text);
  if (set != sets && strstr(text, "%%")) return false; // it separates lines on Apple's AArch64
  char *rest = NULL;
  for (char *line = strtok_r(text, ";", &rest); line; line = strtok_r(NULL, ";", &rest))
    if (!line_runs_through(arena, set, line)) return false;
  return true;
}
