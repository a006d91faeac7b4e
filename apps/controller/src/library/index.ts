// What an application imports from `weir`.
export * from '@weir/engine';
export * from '@weir/openflow';
