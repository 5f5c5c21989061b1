/* Plays bytes on libvterm, and prints what it shows.
 *
 * Input: records of a line "ROWS COLS LENGTH", then that many bytes. ROWS above 0 starts a new terminal.
 * Output for each record: a line with the cursor, then a line for each row, with a tab after each cell.
 */
#include <stdio.h>
#include <stdlib.h>
#include <locale.h>
#include <vterm.h>

static int number(const VTermColor *color) {
  if (VTERM_COLOR_IS_DEFAULT_FG(color) || VTERM_COLOR_IS_DEFAULT_BG(color)) return -1;
  return VTERM_COLOR_IS_INDEXED(color) ? color->indexed.idx : -2;
}

static void print_cell(const VTermScreenCell *cell) {
  int marked = cell->attrs.reverse || cell->attrs.underline;
  int blank = cell->chars[0] == 0 || cell->chars[0] == ' ' || cell->chars[0] == (uint32_t)-1;
  if (blank) putchar(' ');
  for (int i = 0; !blank && i < VTERM_MAX_CHARS_PER_CELL && cell->chars[i]; i++) printf("%lc", cell->chars[i]);
  if (!blank || marked) printf("%d%s", number(&cell->fg), cell->attrs.bold ? "b" : "");
  printf("%s%s/%d\t", cell->attrs.reverse ? "r" : "", cell->attrs.underline ? "u" : "", number(&cell->bg));
}

int main(void) {
  setlocale(LC_ALL, "C.UTF-8");
  VTerm *terminal = NULL;
  int rows, cols, length;
  while (scanf("%d %d %d", &rows, &cols, &length) == 3 && getchar() == '\n') {
    if (rows > 0) {
      if (terminal) vterm_free(terminal);
      terminal = vterm_new(rows, cols);
      vterm_set_utf8(terminal, 1);
      vterm_screen_enable_altscreen(vterm_obtain_screen(terminal), 1);
      vterm_screen_reset(vterm_obtain_screen(terminal), 1);
    }
    char *bytes = malloc(length + 1);
    vterm_input_write(terminal, bytes, fread(bytes, 1, length, stdin));
    free(bytes);
    VTermPos at;
    vterm_get_size(terminal, &rows, &cols);
    vterm_state_get_cursorpos(vterm_obtain_state(terminal), &at);
    printf("%d,%d\n", at.row, at.col);
    for (at.row = 0; at.row < rows; at.row++, putchar('\n')) {
      VTermScreenCell cell;
      for (at.col = 0; at.col < cols; at.col += cell.width) {
        vterm_screen_get_cell(vterm_obtain_screen(terminal), at, &cell);
        print_cell(&cell);
      }
    }
  }
}
