/* Expands strings with ncurses' tparm. Each line of input is a string in hex and nine parameters, each a number or
 * "=" and a word. Each line of output is the result in hex. */
#include <curses.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <term.h>

int main(void) {
  static char line[16384], string[8192], reset[26 * 7 + 1];
  if (setupterm("xterm", 1, NULL) != OK) return 1;
  for (int index = 0; index < 26; index++) sprintf(reset + index * 7, "%%{0}%%P%c", 'A' + index);

  while (fgets(line, sizeof line, stdin)) {
    const char *hex = strtok(line, " \n");
    size_t length = strlen(hex) / 2;
    for (size_t index = 0; index < length; index++) sscanf(hex + index * 2, "%2hhx", (unsigned char *)&string[index]);
    string[length] = 0;

    long p[9];
    for (int index = 0; index < 9; index++) {
      const char *word = strtok(NULL, " \n");
      p[index] = word[0] == '=' ? (long)(word + 1) : atol(word);
    }
    tparm(reset, 0L);
    const char *result = tparm(string, p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7], p[8]);
    if (!result) printf("refused");
    for (; result && *result; result++) printf("%02x", (unsigned char)*result);
    putchar('\n');
  }
  return 0;
}
