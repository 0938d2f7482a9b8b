export { saveValue } from './save-value';
