import type { SessionInfo } from "cursesd";
import { type Column, defaultTheme, Table } from "cursesd/widgets";
import { byteSize, duration } from "../format.js";

const muted = (): typeof defaultTheme.muted => defaultTheme.muted;

function figure(
  title: string,
  priority: number,
  value: (row: SessionInfo) => number,
  format = byteSize,
): Column<SessionInfo> {
  return {
    title,
    width: Math.max(4, title.length + 1),
    align: "right",
    priority,
    value,
    format: (row) => format(value(row)),
  };
}

/** Every session, oldest first. A narrow terminal gets the columns that matter most. */
export function sessionTable(labelOf: (row: SessionInfo) => string): Table<SessionInfo> {
  const columns: Column<SessionInfo>[] = [
    { title: "Id", width: 10, priority: 3, value: (row) => row.id, style: muted },
    { title: "User", width: 10, grow: true, priority: 9, value: labelOf },
    { title: "Address", width: 13, grow: true, priority: 6, value: (row) => row.remoteAddress },
    { title: "Via", width: 9, priority: 8, value: (row) => (row.state === "detached" ? row.state : row.transport) },
    { title: "Terminal", width: 14, grow: true, priority: 5, value: (row) => row.term },
    {
      title: "Size",
      width: 7,
      priority: 1,
      value: (row) => row.rows * row.cols,
      format: (row) => `${row.cols}x${row.rows}`,
    },
    { title: "Node", width: 10, grow: true, value: (row) => row.node },
    figure("Seen", 0, (row) => row.viewers, String),
    figure("Age", 1, (row) => (Date.now() - row.startedAt) / 1000, duration),
    figure("Idle", 8, (row) => row.idleSeconds, duration),
    figure("In", 2, (row) => row.bytesIn),
    figure("Out", 4, (row) => row.bytesOut),
  ];
  return new Table({ columns, key: (row) => row.id, empty: "No session matches." });
}
