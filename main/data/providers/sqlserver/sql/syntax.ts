import { type Syntax, phrases } from '../../../../../shared/sql/syntax';
import { standardSyntax, standardWords } from '../../../seam/standard-syntax';

const HARMLESS_OPENERS =
  phrases(`BEGIN BREAK CLOSE CONTINUE DEALLOCATE DECLARE FETCH GOTO IF OPEN PRINT RAISERROR RETURN
  REVERT SAVE SELECT SET THROW USE WAITFOR WHILE`);

const OPENERS = [
  ...HARMLESS_OPENERS,
  ...phrases(`ALTER BACKUP CHECKPOINT COMMIT CREATE DBCC DELETE DENY DROP EXEC EXECUTE GRANT INSERT KILL MERGE RESTORE
    REVOKE ROLLBACK TRUNCATE UPDATE`),
];

export const syntax: Syntax = {
  ...standardSyntax,
  editor: { highlighting: 'MSSQL', formatting: 'transactsql' },
  nameQuotes: '["',
  nestedComments: true,
  variablesLookLikeParameters: true,
  sessionNamePrefixes: '#@',
  batchSeparator: 'GO',
  callEscapes: { plain: 'EXEC <name> <values>', withResult: 'EXEC <result> = <name> <values>' },
  words: {
    ...standardWords,
    harmless: [...HARMLESS_OPENERS, ...phrases('WITH END ELSE READTEXT')],
    calls: phrases('EXEC EXECUTE CALL'),
    writing: [
      ...standardWords.writing,
      ...phrases(`ADD BULK CONVERSATION DIALOG DISABLE ENABLE OPENDATASOURCE OPENQUERY OPENROWSET RECEIVE RECONFIGURE
        SEND SHUTDOWN UPDATETEXT WRITETEXT`),
    ],
    begin: phrases('BEGIN+TRAN BEGIN+TRANSACTION BEGIN+DISTRIBUTED'),
    openers: OPENERS,
    codeObjects: [...standardWords.codeObjects, 'PROC', 'RULE'],
    objectModifiers: phrases('OR ALTER'),
    reserved: [...standardWords.reserved, ...OPENERS],
  },
};
