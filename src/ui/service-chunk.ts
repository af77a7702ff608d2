// What `loadService` loads. Lint can check the layers of this import, and not of one made on demand.
export * from '../checkout/internal';
