-- The database of every recorded data folder. Staged changes hold its rows as they were read, so do not alter them.
CREATE TABLE Customers (CustomerID INTEGER PRIMARY KEY, Name TEXT, Town TEXT, Points INTEGER, Logo BLOB);
CREATE TABLE Orders (
  OrderID INTEGER PRIMARY KEY, CustomerID INTEGER REFERENCES Customers, Item TEXT,
  Ordered DATE, Shipped DATE, Price DECIMAL(10, 2), Quantity INTEGER, Discount REAL
);
CREATE TABLE Notes (NoteID INTEGER PRIMARY KEY, CustomerID INTEGER, Body TEXT);

INSERT INTO Customers VALUES (1, 'Bakery', 'Ghent', 10, NULL), (2, 'Dairy', 'Turku', 20, NULL);
INSERT INTO Orders VALUES
  (1, 1, 'Flour', '2025-01-06', '2025-01-09', 12.5, 4, 0.25),
  (2, 2, 'Rennet', '2025-02-03', '2025-02-10', 7.25, 2, 0.5);
INSERT INTO Notes VALUES (1, 1, 'Ring twice'), (2, 2, 'Out of date');
