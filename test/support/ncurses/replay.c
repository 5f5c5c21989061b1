/* Replays a list of curses calls on the system's ncurses and reports what it did.
 *
 *   replay TERM ROWS COLS RUNS BYTES_FILE < calls
 *
 * A call is one line: its name, ten integers, then hex-encoded UTF-8 text ("-" for none).
 * Prints JSON: the fastest of RUNS timed runs in ms, and for each call its result, the window's
 * cursor after it, and how many bytes had been sent by then. The bytes go to BYTES_FILE.
 */
#define _GNU_SOURCE
#define NCURSES_WIDECHAR 1
#include <curses.h>
#include <locale.h>
#include <panel.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define CALLS(X)                                                                      \
  X(move, wmove(w, a[1], a[2]))                                                       \
  X(addch, waddch(w, (unsigned char)text[0] | a[1]))                                  \
  X(addstr, waddstr(w, text))                                                         \
  X(addnstr, waddnstr(w, text, a[1]))                                                 \
  X(addchstr, add_chtypes(w, text, a[1], a[2]))                                       \
  X(mvaddch, mvwaddch(w, a[1], a[2], (unsigned char)text[0]))                         \
  X(mvaddstr, mvwaddstr(w, a[1], a[2], text))                                         \
  X(echochar, pechochar(w, (unsigned char)text[0]))                                   \
  X(insch, winsch(w, (unsigned char)text[0] | a[1]))                                  \
  X(insstr, winsstr(w, text))                                                         \
  X(insnstr, winsnstr(w, text, a[1]))                                                 \
  X(delch, wdelch(w))                                                                 \
  X(insertln, winsertln(w))                                                           \
  X(deleteln, wdeleteln(w))                                                           \
  X(insdelln, winsdelln(w, a[1]))                                                     \
  X(erase, werase(w))                                                                 \
  X(clear, wclear(w))                                                                 \
  X(clrtoeol, wclrtoeol(w))                                                           \
  X(clrtobot, wclrtobot(w))                                                           \
  X(scrl, wscrl(w, a[1]))                                                             \
  X(box, box(w, a[1], a[2]))                                                          \
  X(border, wborder(w, a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8]))               \
  X(hline, whline(w, a[1], a[2]))                                                     \
  X(vline, wvline(w, a[1], a[2]))                                                     \
  X(chgat, wchgat(w, a[1], a[2], a[3], NULL))                                         \
  X(inch, winch(w) & ~A_COLOR)                                                        \
  X(attr_set, wattr_set(w, attributes(a[1]), a[2], NULL))                             \
  X(attrset, wattrset(w, a[1]))                                                       \
  X(attron, wattron(w, a[1]))                                                         \
  X(attroff, wattroff(w, a[1]))                                                       \
  X(color_set, wcolor_set(w, a[1], NULL))                                             \
  X(standout, wstandout(w))                                                           \
  X(standend, wstandend(w))                                                           \
  X(bkgd, wbkgd(w, (text[0] ? text[0] : ' ') | COLOR_PAIR(a[1]) | a[2]))              \
  X(bkgdset, (wbkgdset(w, (text[0] ? text[0] : ' ') | COLOR_PAIR(a[1]) | a[2]), OK))  \
  X(scrollok, scrollok(w, a[1]))                                                      \
  X(idlok, idlok(w, a[1]))                                                            \
  X(idcok, (idcok(w, a[1]), OK))                                                      \
  X(immedok, (immedok(w, a[1]), OK))                                                  \
  X(leaveok, leaveok(w, a[1]))                                                        \
  X(clearok, clearok(w, a[1]))                                                        \
  X(syncok, syncok(w, a[1]))                                                          \
  X(setscrreg, wsetscrreg(w, a[1], a[2]))                                             \
  X(touchwin, touchwin(w))                                                            \
  X(untouchwin, untouchwin(w))                                                        \
  X(touchline, touchline(w, a[1], a[2]))                                              \
  X(touchln, wtouchln(w, a[1], a[2], a[3]))                                           \
  X(syncup, (wsyncup(w), OK))                                                         \
  X(syncdown, (wsyncdown(w), OK))                                                     \
  X(cursyncup, (wcursyncup(w), OK))                                                   \
  X(mvwin, mvwin(w, a[1], a[2]))                                                      \
  X(mvderwin, mvderwin(w, a[1], a[2]))                                                \
  X(resize, wresize(w, a[1], a[2]))                                                   \
  X(overlay, overlay(w, windows[a[1]]))                                               \
  X(overwrite, overwrite(w, windows[a[1]]))                                           \
  X(copywin, copywin(w, windows[a[1]], a[2], a[3], a[4], a[5], a[6], a[7], a[8]))     \
  X(refresh, wrefresh(w))                                                             \
  X(noutrefresh, wnoutrefresh(w))                                                     \
  X(prefresh, prefresh(w, a[1], a[2], a[3], a[4], a[5], a[6]))                        \
  X(pnoutrefresh, pnoutrefresh(w, a[1], a[2], a[3], a[4], a[5], a[6]))                \
  X(doupdate, doupdate())                                                             \
  X(init_pair, init_pair(a[1], a[2], a[3]))                                           \
  X(set_tabsize, set_tabsize(a[1]))                                                   \
  X(curs_set, curs_set(a[1]))                                                         \
  X(newwin, made(a[0], newwin(a[1], a[2], a[3], a[4])))                               \
  X(newpad, made(a[0], newpad(a[1], a[2])))                                           \
  X(subwin, made(a[0], subwin(windows[a[1]], a[2], a[3], a[4], a[5])))                \
  X(derwin, made(a[0], derwin(windows[a[1]], a[2], a[3], a[4], a[5])))                \
  X(subpad, made(a[0], subpad(windows[a[1]], a[2], a[3], a[4], a[5])))                \
  X(dupwin, made(a[0], dupwin(windows[a[1]])))                                        \
  X(delwin, delwin(w) == ERR ? ERR : (windows[a[0]] = NULL, OK))                      \
  X(new_panel, (panels[a[0]] = new_panel(w)) ? OK : ERR)                              \
  X(top_panel, top_panel(panels[a[0]]))                                               \
  X(bottom_panel, bottom_panel(panels[a[0]]))                                         \
  X(show_panel, show_panel(panels[a[0]]))                                             \
  X(hide_panel, hide_panel(panels[a[0]]))                                             \
  X(move_panel, move_panel(panels[a[0]], a[1], a[2]))                                 \
  X(update_panels, (update_panels(), OK))                                             \
  X(inspect, inspect(w))

#define AS_ENUM(name, body) call_##name,
#define AS_NAME(name, body) #name,
#define AS_CASE(name, body) case call_##name: return body;
enum { CALLS(AS_ENUM) CALL_COUNT };
static const char *names[] = {CALLS(AS_NAME)};

enum { ARGUMENTS = 10, WINDOWS = 256 };
typedef struct { int kind, a[ARGUMENTS], result, y, x; char *text, *seen; size_t sent; } Call;
static WINDOW *windows[WINDOWS];
static PANEL *panels[WINDOWS];
static char *output, *seen;
static size_t sent, capacity;
static int terminal_fd = -1;

/* Output stays in memory and signal calls cost nothing, so only the library is timed. */
ssize_t write(int fd, const void *bytes, size_t count) {
  if (fd != terminal_fd) return syscall(SYS_write, fd, bytes, count);
  if (sent + count > capacity) output = realloc(output, capacity = 2 * (sent + count));
  memcpy(output + sent, bytes, count);
  sent += count;
  return count;
}
int sigaction(int number, const struct sigaction *action, struct sigaction *old) {
  (void)number, (void)action;
  if (old) memset(old, 0, sizeof *old);
  return 0;
}

static attr_t attributes(int bits) {
  return (bits & 1 ? A_BOLD : 0) | (bits & 2 ? A_UNDERLINE : 0) | (bits & 4 ? A_REVERSE : 0);
}
static int made(int id, WINDOW *window) { return (windows[id] = window) ? OK : ERR; }

static int add_chtypes(WINDOW *w, const char *text, int count, int attrs) {
  chtype cells[256] = {0};
  for (int i = 0; text[i] && i < 255; i++) cells[i] = (unsigned char)text[i] | attrs;
  return waddchnstr(w, cells, count);
}

/* Describes a window's place, and each row's touch mark and cells. It reads a copy, to leave the cursor alone. */
static int inspect(WINDOW *w) {
  if (!w) return ERR;
  size_t size;
  FILE *text = open_memstream(&seen, &size);
  WINDOW *copy = dupwin(w);
  fprintf(text, "%dx%d at %d,%d", getmaxy(w), getmaxx(w), getbegy(w), getbegx(w));
  for (int y = 0; y < getmaxy(w); y++) {
    fputs(is_linetouched(w, y) ? "\\n*" : "\\n-", text);
    for (int x = 0; x < getmaxx(w); x++) {
      cchar_t cell;
      wchar_t characters[CCHARW_MAX + 1];
      attr_t attrs;
      short pair;
      mvwin_wch(copy, y, x, &cell), getcchar(&cell, characters, &attrs, &pair, NULL);
      fprintf(text, attrs & A_ALTCHARSET ? "~" : "%ls", characters);
      attrs = (attrs & ~A_ALTCHARSET) >> 16;
      if (attrs || pair) fprintf(text, "(%x,%d)", attrs, pair);
    }
  }
  delwin(copy), fclose(text);
  return OK;
}

static int perform(const Call *call) {
  const int *a = call->a;
  const char *text = call->text;
  WINDOW *w = windows[a[0]];
  switch (call->kind) { CALLS(AS_CASE) }
  return ERR;
}

static double now_ms(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1e3 + t.tv_nsec / 1e6;
}

static Call *read_calls(size_t *count) {
  Call *calls = NULL, c = {0};
  char name[32], *hex;
  size_t room = 0;
  for (*count = 0; scanf("%31s", name) == 1; free(hex)) {
    for (int i = 0; i < ARGUMENTS; i++) if (scanf("%d", c.a + i) != 1) exit(2);
    if (scanf("%ms", &hex) != 1) exit(2);
    for (c.kind = 0; c.kind < CALL_COUNT && strcmp(names[c.kind], name);) c.kind++;
    if (c.kind == CALL_COUNT) fprintf(stderr, "unknown call %s\n", name), exit(2);
    size_t length = strlen(hex) / 2;
    c.text = calloc(length + 1, 1);
    for (size_t i = 0; i < length; i++) c.text[i] = strtol((char[]){hex[2 * i], hex[2 * i + 1], 0}, NULL, 16);
    if (*count == room) calls = realloc(calls, (room = 2 * room + 1024) * sizeof c);
    calls[(*count)++] = c;
  }
  return calls;
}

int main(int argc, char **argv) {
  if (argc != 6) return fputs("usage: replay TERM ROWS COLS RUNS BYTES_FILE\n", stderr), 2;
  setlocale(LC_ALL, "C.UTF-8");
  setenv("LINES", argv[2], 1), setenv("COLUMNS", argv[3], 1), setenv("NCURSES_NO_PADDING", "1", 1);
  size_t count, total = 0;
  Call *calls = read_calls(&count);
  FILE *terminal = fopen("/dev/null", "w");
  terminal_fd = fileno(terminal);
  double best = 0;
  for (int run = atoi(argv[4]); run >= 0; run--) { /* run 0 records; the others are timed */
    sent = 0;
    SCREEN *screen = newterm(argv[1], terminal, stdin);
    if (!screen) return fprintf(stderr, "unknown terminal %s\n", argv[1]), 2;
    windows[0] = stdscr;
    typeahead(-1), nonl(), start_color(), use_default_colors();
    double start = now_ms();
    for (Call *call = calls; call < calls + count; call++) {
      call->result = perform(call);
      if (run) continue;
      getyx(windows[call->a[0]], call->y, call->x);
      total = call->sent = sent;
      call->seen = seen, seen = NULL;
    }
    double took = now_ms() - start;
    if (run && (!best || took < best)) best = took;
    if (run) endwin(), delscreen(screen);
  }
  FILE *bytes = fopen(argv[5], "w");
  fwrite(output, 1, total, bytes), fclose(bytes);
  printf("{\"ms\":%f,\"calls\":[", best);
  for (Call *call = calls; call < calls + count; call++) {
    printf(call > calls ? ",[" : "[");
    if (call->seen) printf("\"%s\"", call->seen);
    else printf("%d", call->result);
    printf(",%d,%d,%zu]", call->y, call->x, call->sent);
  }
  puts("]}");
}
