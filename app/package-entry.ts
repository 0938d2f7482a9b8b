import './refuse-old-node';

export * from '../main/data';
