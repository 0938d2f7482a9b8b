import { contractSuite } from '../contract/contract-suite';
import { CONTRACT_FIXTURE } from './contract-fixture';
import { testServer } from './test-server';

const server = testServer('contract', '');

contractSuite('SQL Server', { ...CONTRACT_FIXTURE, target: () => server.target });
