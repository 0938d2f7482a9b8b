export { importFolder, previewImport } from './import-folder';
export { saveValue } from './save-value';
export { stageFiles } from './stage-files';
