//! The user's own names and prices, and the names that were looked up.

use jiff::{SignedDuration, Timestamp};
use rusqlite::{OptionalExtension, Row, params};

use super::database::{Database, stamp};

/// After this long, somebody may have added a product that Open Food Facts did not know.
const ASK_AGAIN_AFTER: SignedDuration = SignedDuration::from_hours(7 * 24);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Product {
    /// As in [`super::Code::key`].
    pub key: String,
    /// As the user spells it.
    pub number: String,
    pub name: Option<String>,
    /// Hundredths of the user's currency; for goods sold by weight, per kilogram or pound, as they are labelled.
    pub cents: Option<i64>,
}

impl Database {
    pub fn product(&self, key: &str) -> anyhow::Result<Option<Product>> {
        let mut query = self.connection.prepare_cached("SELECT * FROM products WHERE key = ?")?;
        Ok(query.query_row([key], product).optional()?)
    }

    /// The product with the lowest GTIN that starts with these digits.
    pub fn product_starting_with(&self, digits: &str) -> anyhow::Result<Option<Product>> {
        let mut query = self.connection.prepare_cached(
            "SELECT * FROM products WHERE key BETWEEN ? AND ? AND length(key) = 14 ORDER BY key",
        )?;
        Ok(query.query_row([format!("{digits:0<14}"), format!("{digits:9<14}")], product).optional()?)
    }

    /// The whole catalogue, in order of number.
    pub fn products(&self) -> anyhow::Result<Vec<Product>> {
        let mut query = self.connection.prepare("SELECT * FROM products ORDER BY key")?;
        Ok(query.query_map([], product)?.collect::<Result<_, _>>()?)
    }

    /// Stores all of these or none, and counts those that are new. With `replace`, all others go.
    /// Without it, a name or price that is missing here stays as it was.
    pub fn import_products(&mut self, products: &[Product], replace: bool) -> anyhow::Result<usize> {
        self.write(|transaction| {
            if replace {
                transaction.execute("DELETE FROM products", [])?;
            }
            let count = || transaction.query_row("SELECT count(*) FROM products", [], |row| row.get::<_, u32>(0));
            let before = count()?;
            let mut insert = transaction.prepare(
                "INSERT INTO products VALUES (?1, ?2, ?3, ?4)
                 ON CONFLICT DO UPDATE SET number = ?2, name = coalesce(?3, name), cents = coalesce(?4, cents)",
            )?;
            for Product { key, number, name, cents } in products {
                insert.execute(params![key, number, name, cents])?;
            }
            Ok((count()? - before) as usize)
        })
    }

    #[cfg(feature = "desktop")]
    pub fn put_product(&mut self, product: &Product) -> anyhow::Result<()> {
        let Product { key, number, name, cents } = product;
        self.execute("REPLACE INTO products VALUES (?, ?, ?, ?)", params![key, number, name, cents])
    }

    #[cfg(feature = "desktop")]
    pub fn delete_product(&mut self, key: &str) -> anyhow::Result<()> {
        self.execute("DELETE FROM products WHERE key = ?", [key])
    }

    /// What Open Food Facts said: `Some(None)` if it lately had no name, `None` if it should be asked.
    pub fn looked_up(&self, key: &str) -> anyhow::Result<Option<Option<String>>> {
        let mut query = self
            .connection
            .prepare_cached("SELECT name FROM looked_up WHERE key = ? AND (name IS NOT NULL OR time > ?)")?;
        let lately = stamp(Timestamp::now().checked_sub(ASK_AGAIN_AFTER)?);
        Ok(query.query_row([key, &lately], |row| row.get(0)).optional()?)
    }

    pub fn put_looked_up(&mut self, key: &str, name: Option<&str>) -> anyhow::Result<()> {
        self.execute("REPLACE INTO looked_up VALUES (?, ?, ?)", params![key, name, stamp(Timestamp::now())])
    }
}

fn product(row: &Row<'_>) -> rusqlite::Result<Product> {
    Ok(Product {
        key: row.get("key")?,
        number: row.get("number")?,
        name: row.get("name")?,
        cents: row.get("cents")?,
    })
}
