import { execFileSync } from 'node:child_process';
import { findProgram } from '../../build/programs.mjs';

export const canLimitFiles = findProgram('prlimit') !== undefined;
export const cannotLimitFiles = "it needs Linux's prlimit to make the kernel refuse writes";

/** The environment for a host whose files will be limited. Unlike a full disk, the limit also sends a signal. */
export const IGNORING_THE_SIGNAL = { NODE_OPTIONS: "--import=data:text/javascript,process.on('SIGXFSZ',Boolean)" };

/** As on a disk that fills up, the write that passes `bytes` is cut short, and the next one fails. */
export function limitFiles(pid, bytes) {
  execFileSync('prlimit', [`--pid=${pid}`, `--fsize=${bytes}:`]);
}
