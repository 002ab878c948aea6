package dev.detent.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;

/** A peer's pool of connections, all opened before the first round. */
final class Database {
  private final HikariDataSource pool = new HikariDataSource();

  Database(String url, int connections) {
    pool.setJdbcUrl(url);
    pool.setMaximumPoolSize(connections);
  }

  DataSource pool() {
    return pool;
  }

  boolean isFull() {
    return pool.getHikariPoolMXBean().getTotalConnections() == pool.getMaximumPoolSize();
  }

  void execute(String sql) throws SQLException {
    try (Connection connection = pool.getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  boolean finds(String query) throws SQLException {
    try (Connection connection = pool.getConnection();
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(query + " LIMIT 1")) {
      return rows.next();
    }
  }
}
