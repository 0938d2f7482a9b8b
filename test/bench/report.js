import { existsSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';

/** On Linux: the processor time used so far, and what the host of a virtual machine gave to others while we waited. */
function processorTime() {
  if (!existsSync('/proc/stat')) return undefined;
  const [user, nice, system, , , , , stolen] = readFileSync('/proc/stat', 'utf8').match(/\d+/g).map(Number);
  return { used: user + nice + system, stolen };
}

/** Prints the figures that the benchmarks note, as a Markdown table. */
export default class Report {
  stolen = [];

  onBegin() {
    console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
    console.log('| Work | Measured | Floor | Target | |\n| --- | --- | --- | --- | --- |');
  }

  onTestBegin() {
    this.before = processorTime();
  }

  onTestEnd(test, { annotations, errors }) {
    const [before, now] = [this.before, processorTime()];
    const stolen = now && (now.stolen - before.stolen) / (now.stolen - before.stolen + now.used - before.used);
    if (stolen > 0) this.stolen.push(`${test.title}: ${Math.round(100 * stolen)} %`);
    for (const { type, description } of annotations) {
      console.log(type === 'figure' ? description : `${test.title}: ${type}, since ${description}`);
    }
    for (const { message } of errors) console.error(`${test.title} failed: ${message}`);
  }

  onEnd() {
    if (this.stolen.length > 0)
      console.log(`\nProcessor time lost to other virtual machines:\n${this.stolen.join('\n')}`);
  }

  onStdOut(text) {
    process.stdout.write(text);
  }

  onError({ message }) {
    console.error(message);
  }
}
