import { cpus } from 'node:os';

/** Prints the figures that the benchmarks note, as a Markdown table. */
export default class Report {
  onBegin() {
    console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
    console.log('| Work | Measured | Floor | Target | |\n| --- | --- | --- | --- | --- |');
  }

  onTestEnd(test, { annotations, errors }) {
    for (const { type, description } of annotations) {
      console.log(type === 'figure' ? description : `${test.title}: ${type}, since ${description}`);
    }
    for (const { message } of errors) console.error(`${test.title} failed: ${message}`);
  }

  onStdOut(text) {
    process.stdout.write(text);
  }

  onError({ message }) {
    console.error(message);
  }
}
