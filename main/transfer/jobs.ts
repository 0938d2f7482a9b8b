export { exportRows } from './export/export-rows';
export { importFile, previewImport } from './import/import-file';
