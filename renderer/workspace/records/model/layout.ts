export * from '../../../../shared/views/layout';
