import { type SqlWords, type Syntax, phrases } from '../../../shared/sql/syntax';

export const standardWords: SqlWords = {
  harmless: phrases('SELECT WITH VALUES TABLE SET'),
  changes: phrases('INSERT UPDATE DELETE MERGE'),
  calls: ['CALL'],
  writing: phrases('INTO NEXT+VALUE'),
  begin: phrases('BEGIN START'),
  commit: ['COMMIT'],
  rollback: ['ROLLBACK'],
  ignoredInTransaction: [],
  openers: [],
  codeObjects: phrases('PROCEDURE FUNCTION TRIGGER VIEW'),
  objectModifiers: phrases('OR REPLACE TEMP TEMPORARY'),
  reserved: phrases(`ALL ALTER AND ANY AS ASC BEGIN BETWEEN BY CALL CASE CHECK COLUMN COMMIT CONSTRAINT CREATE CROSS
    CURRENT DECLARE DEFAULT DELETE DESC DISTINCT DROP ELSE END EXCEPT EXECUTE EXISTS FETCH FOR FOREIGN FROM FULL GRANT
    GROUP HAVING IN INDEX INNER INSERT INTERSECT INTO IS JOIN KEY LEFT LIKE LIMIT MERGE NATURAL NOT NULL OFFSET ON OR
    ORDER OUTER OUTPUT PRIMARY REFERENCES RETURNING REVOKE RIGHT ROLLBACK SELECT SET TABLE THEN TO TOP TRANSACTION
    TRUNCATE UNION UNIQUE UPDATE USER USING VALUES VIEW WHEN WHERE WINDOW WITH`),
};

/** Standard SQL. A provider states only its differences. */
export const standardSyntax: Syntax = {
  editor: { highlighting: 'StandardSQL', formatting: 'sql' },
  nameQuotes: '"',
  foldsNamesToLowerCase: false,
  stringQuotes: "'",
  backslashStrings: false,
  dollarQuotes: false,
  bracketedStrings: false,
  hashComments: false,
  nestedComments: false,
  parameterPrefixes: '@',
  variablesLookLikeParameters: false,
  sessionNamePrefixes: '',
  words: standardWords,
};
