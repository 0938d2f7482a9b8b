export { importFolder, previewImport } from './import-folder';
export { saveValue, valueExtension } from './save-value';
export { stageFiles } from './stage-files';
