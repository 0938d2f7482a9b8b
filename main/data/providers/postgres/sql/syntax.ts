import { type Syntax, phrases } from '../../../../../shared/sql/syntax';
import { standardSyntax, standardWords } from '../../../seam/standard-syntax';

/** Any other function may be one that writes. Mistaking one for that costs only a refresh. */
const HARMLESS_FUNCTIONS = phrases(`ABS AGE ARRAY ARRAY_AGG ARRAY_LENGTH ARRAY_POSITION ARRAY_TO_STRING AVG BOOL_AND
  BOOL_OR BTRIM CARDINALITY CAST CEIL CHAR CHAR_LENGTH CHARACTER CHR COALESCE CONCAT CONCAT_WS CONVERT_FROM CONVERT_TO
  COUNT CUBE CURRENT_DATABASE CURRENT_SETTING DATE DATE_PART DATE_TRUNC DECIMAL DECODE DENSE_RANK ENCODE EXTRACT FILTER
  FIRST_VALUE FLOOR FORMAT GEN_RANDOM_UUID GENERATE_SERIES GREATEST ILIKE INITCAP JSON_AGG JSON_BUILD_OBJECT JSONB_AGG
  JSONB_BUILD_OBJECT LAG LAST_VALUE LATERAL LEAD LEAST LENGTH LOWER LPAD LTRIM MATERIALIZED MAX MD5 MIN MOD NOW NULLIF
  NUMERIC OCTET_LENGTH OVER PG_BACKEND_PID PG_SLEEP PG_TYPEOF POSITION POWER RANDOM RANK REGEXP_REPLACE REPEAT REPLACE
  REVERSE ROLLUP ROUND ROW ROW_NUMBER ROW_TO_JSON RPAD RTRIM SETS SOME SPLIT_PART SQRT STDDEV STRING_AGG STRPOS SUBSTR
  SUBSTRING SUM TIMESTAMP TO_CHAR TO_DATE TO_JSON TO_JSONB TO_NUMBER TO_TIMESTAMP TRANSLATE TRIM TRUNC UNNEST UPPER
  VARCHAR VARYING VERSION`);

export const syntax: Syntax = {
  ...standardSyntax,
  editor: { highlighting: 'PostgreSQL', formatting: 'postgresql' },
  foldsNamesToLowerCase: true,
  dollarQuotes: true,
  nestedComments: true,
  toolCommandPrefix: '\\',
  inlineRows: true,
  // Not the colon, which casts and array slices use.
  parameterPrefixes: '@$',
  // The operators on JSON and arrays, where what follows shows that no parameter is meant.
  parameterLikeOperators: String.raw`@\?|\?[|&](?![|&])|\?(?=\s*['@$?])|<@(?=ARRAY\b)`,
  bodies: { objects: phrases('FUNCTION PROCEDURE'), opener: 'BEGIN ATOMIC', nest: false },
  parenthesizedBodies: ['RULE'],
  // A function's value comes back as a result, so its marker is not needed.
  callEscapes: { plain: 'CALL <name>(<values>)', withResult: 'SELECT * FROM <name>(<values>)' },
  words: {
    ...standardWords,
    harmless: [...standardWords.harmless, ...phrases('SHOW RESET DISCARD DEALLOCATE CLOSE LISTEN UNLISTEN')],
    calls: phrases('CALL DO EXECUTE'),
    harmlessFunctions: [...standardWords.reserved, ...HARMLESS_FUNCTIONS],
    explain: { word: 'EXPLAIN', unless: phrases('ANALYZE ANALYSE') },
    commit: phrases('COMMIT END PREPARE+TRANSACTION'),
    rollback: phrases('ROLLBACK ABORT'),
    codeObjects: [...standardWords.codeObjects, 'RULE', 'POLICY'],
    objectModifiers: [...standardWords.objectModifiers, 'CONSTRAINT'],
  },
};
