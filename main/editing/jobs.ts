export { saveChanges } from './save-changes';
