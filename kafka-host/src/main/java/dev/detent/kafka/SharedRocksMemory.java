package dev.detent.kafka;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/** One memory budget for all stores of a process. By default each of them takes about 100 MiB. */
public final class SharedRocksMemory implements RocksDBConfigSetter {
  private static final long MIB = 1024 * 1024;
  private static final Cache CACHE = new LRUCache(192 * MIB);
  private static final WriteBufferManager WRITE_BUFFERS = new WriteBufferManager(128 * MIB, CACHE);

  @Override
  public void setConfig(String storeName, Options options, Map<String, Object> configs) {
    BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
    options.setTableFormatConfig(table.setBlockCache(CACHE));
    options.setWriteBufferManager(WRITE_BUFFERS);
    // Small buffers keep inserts quick, and dozens of them within the budget.
    options.setWriteBufferSize(4 * MIB);
    // The default reserves 4 MiB of disk for each store, however small.
    options.setManifestPreallocationSize(64 * 1024);
    options.setInfoLogLevel(InfoLogLevel.ERROR_LEVEL);
  }

  @Override
  public void close(String storeName, Options options) {
    // The cache and the budget are shared, and last as long as the process.
  }
}
