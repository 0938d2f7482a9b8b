// What a built package offers to programs, as a list of short facts. A later build must have every one of them.
import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const require = createRequire(import.meta.url);
const ts = require('typescript');

export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/**
 * Facts from the declarations. Each alternative of a union and each allowed number of arguments is a fact, so that
 * widening adds facts and narrowing loses some. Types that are not exported are spelled out, so their names are free.
 */
export function declaredFacts(folder) {
  const entry = join(folder, manifestOf(folder).exports['.'].types);
  const lib = ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'];
  const program = ts.createProgram([entry], { lib, types: [], strict: true, module: ts.ModuleKind.NodeNext });
  const checker = program.getTypeChecker();
  const exported = new Map(
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
      .map((symbol) => [symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol, symbol.name]),
  );
  const facts = new Set();
  const isBuiltIn = (symbol) =>
    symbol?.declarations?.some((node) => program.isSourceFileDefaultLibrary(node.getSourceFile()));
  const hasModifier = (node, flag) => Boolean(node && ts.getCombinedModifierFlags(node) & flag);
  const isHidden = (node) => hasModifier(node, ts.ModifierFlags.NonPublicAccessibilityModifier);
  const isOptional = (symbol) => symbol.flags & ts.SymbolFlags.Optional;

  function addType(path, type, within) {
    if (type.isUnion()) return type.types.forEach((part) => addType(path, part, within));
    if (exported.has(type.symbol)) return facts.add(`${path}: ${exported.get(type.symbol)}`);
    if (!(type.flags & ts.TypeFlags.StructuredType)) return facts.add(`${path}: ${checker.typeToString(type)}`);
    if (within.includes(type)) return;
    if (!isBuiltIn(type.symbol) || type.aliasSymbol) return addMembers(path, type, [...within, type]);
    facts.add(`${path}: ${type.symbol.name}`);
    const [element] = type.objectFlags & ts.ObjectFlags.Reference ? checker.getTypeArguments(type) : [];
    if (element) addType(`${path} element`, element, within);
  }

  function addCall(path, { parameters }, within) {
    const least = parameters.filter(({ valueDeclaration: node }) => !node.questionToken && !node.dotDotDotToken).length;
    for (let count = least; count <= parameters.length; count++) facts.add(`${path} takes ${count}`);
    parameters.forEach((given, index) =>
      addType(`${path} argument ${index + 1}`, checker.getTypeOfSymbol(given), within),
    );
  }

  function addMembers(path, type, within) {
    for (const signature of type.getCallSignatures()) {
      addCall(`${path}()`, signature, within);
      addType(`${path}() result`, signature.getReturnType(), within);
    }
    if (type.getStringIndexType()) addType(`${path}[key]`, type.getStringIndexType(), within);
    const members = type.getProperties().filter((member) => !isHidden(member.valueDeclaration));
    if (members.length > 0 && members.every(isOptional)) facts.add(`${path} can be empty`);
    for (const member of members) {
      const name = `${path}.${checker.symbolToString(member)}`;
      const isField = member.flags & ts.SymbolFlags.Property;
      if (
        isField
          ? !hasModifier(member.valueDeclaration, ts.ModifierFlags.Readonly)
          : member.flags & ts.SymbolFlags.SetAccessor
      )
        facts.add(`${name} can be set`);
      addType(name, checker.getTypeOfSymbol(member), within);
    }
  }

  for (const [symbol, name] of exported) {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    facts.add(`${name} is declared`);
    if (type.isUnion()) addType(name, type, []);
    else if (symbol.flags & ts.SymbolFlags.Type) addMembers(name, type, []);
    else addType(name, checker.getTypeOfSymbol(symbol), []);
    for (const signature of checker.getTypeOfSymbol(symbol).getConstructSignatures())
      if (signature.declaration && !isHidden(signature.declaration)) addCall(`new ${name}()`, signature, []);
  }
  return [...facts];
}

/** Which of the declared classes and members a program really finds, when it loads the package by its name. */
export async function runningFacts(folder, declared, database) {
  const loaded = createRequire(join(folder, 'package.json'))('rowglass');
  const connection = new loaded.Connection(database, { isolated: false });
  await connection.open();
  try {
    const transaction = await connection.beginTransaction();
    const command = connection.createCommand('SELECT @one');
    const parameter = command.parameters.add('one', 1);
    const error = new loaded.RowglassError('misuse', 'An example.');
    const instances = [connection, transaction, command, command.parameters, parameter, error];
    instances.push(await command.executeReader());
    // An optional field need not exist until it is set.
    const members = declared
      .map((fact) => /^(\w+)\.(?:\[Symbol\.(\w+)\]|(\w+))/.exec(fact))
      .filter((match) => match && !declared.includes(`${match[0]}: undefined`));
    const found = members.filter(([, owner, symbol, name]) =>
      instances.some((one) => loaded[owner] && one instanceof loaded[owner] && (name ?? Symbol[symbol]) in one),
    );
    const names = new Set([...Object.keys(loaded), ...found.map(([member]) => member)]);
    return [...names].map((name) => `${name} exists at run time`);
  } finally {
    await connection.close();
  }
}

/** The package's entries, and the variables that its code reads. To name one in a message is not to read it. */
export function packageFacts(folder) {
  const { bin, exports } = manifestOf(folder);
  const code = readdirSync(join(folder, 'dist'), { recursive: true })
    .filter((name) => name.endsWith('.js') && !name.startsWith('renderer'))
    .map((name) => readFileSync(join(folder, 'dist', name), 'utf8'))
    .join();
  const reads = code.match(/process\.env\.\w+|\{[\w\s,:]+\}\s*=\s*process\.env/g).join();
  const variables = new Set(reads.match(/ROWGLASS_(?!DEVELOP)\w+/g));
  return [
    ...Object.keys(bin).map((name) => `the command ${name}`),
    ...Object.keys(exports).map((name) => `the entry ${name}`),
    ...[...variables].sort().map((name) => `the variable ${name}`),
  ];
}

export async function offeredBy(folder, database) {
  const declared = declaredFacts(folder);
  return [...packageFacts(folder), ...declared, ...(await runningFacts(folder, declared, database))];
}

// Run as `node offered.ts PACKAGE_FOLDER DATABASE`, it prints the facts.
if (import.meta.main) console.log((await offeredBy(...process.argv.slice(2))).join('\n'));
