import "@xterm/xterm";
