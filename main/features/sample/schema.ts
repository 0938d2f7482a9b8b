export const SAMPLE_SCHEMA = `
CREATE TABLE Categories (
  CategoryID INTEGER PRIMARY KEY,
  CategoryName TEXT NOT NULL UNIQUE,
  Picture BLOB,
  Description TEXT
);

CREATE TABLE Products (
  ProductID INTEGER PRIMARY KEY,
  ProductName TEXT NOT NULL,
  CategoryID INTEGER NOT NULL REFERENCES Categories (CategoryID),
  Unit TEXT,
  UnitPrice DECIMAL(10,2) NOT NULL CHECK (UnitPrice >= 0),
  UnitsInStock INTEGER NOT NULL DEFAULT 0,
  Discontinued BOOLEAN NOT NULL DEFAULT 0
);
CREATE INDEX Products_CategoryID ON Products (CategoryID);

CREATE TABLE Employees (
  EmployeeID INTEGER PRIMARY KEY,
  FirstName TEXT NOT NULL,
  LastName TEXT NOT NULL,
  Photo BLOB,
  Title TEXT,
  ReportsTo INTEGER REFERENCES Employees (EmployeeID),
  HireDate DATE,
  Notes TEXT
);
CREATE INDEX Employees_ReportsTo ON Employees (ReportsTo);

CREATE TABLE Customers (
  CustomerID INTEGER PRIMARY KEY,
  CompanyName TEXT NOT NULL,
  ContactName TEXT,
  City TEXT,
  Country TEXT,
  Email TEXT
);

CREATE TABLE Orders (
  OrderID INTEGER PRIMARY KEY,
  CustomerID INTEGER NOT NULL REFERENCES Customers (CustomerID),
  EmployeeID INTEGER REFERENCES Employees (EmployeeID),
  OrderDate DATE NOT NULL DEFAULT CURRENT_DATE,
  RequiredDate DATE,
  ShippedDate DATE,
  ShipVia TEXT NOT NULL DEFAULT 'Road',
  Freight DECIMAL(10,2) NOT NULL DEFAULT 0
);
CREATE INDEX Orders_CustomerID ON Orders (CustomerID);
CREATE INDEX Orders_EmployeeID ON Orders (EmployeeID);

CREATE TABLE OrderLines (
  OrderID INTEGER NOT NULL REFERENCES Orders (OrderID) ON DELETE CASCADE,
  ProductID INTEGER NOT NULL REFERENCES Products (ProductID),
  UnitPrice DECIMAL(10,2) NOT NULL,
  Quantity INTEGER NOT NULL DEFAULT 1 CHECK (Quantity > 0),
  PRIMARY KEY (OrderID, ProductID)
);
CREATE INDEX OrderLines_ProductID ON OrderLines (ProductID);

CREATE TABLE Accounts (
  AccountID INTEGER PRIMARY KEY,
  Holder TEXT NOT NULL,
  Balance DECIMAL(12,2) NOT NULL DEFAULT 0 CHECK (Balance >= 0)
);

CREATE VIEW OrderTotals AS
SELECT OrderID, CompanyName, OrderDate, count(*) AS Lines, round(sum(UnitPrice * Quantity), 2) AS Total
FROM Orders
JOIN Customers USING (CustomerID)
JOIN OrderLines USING (OrderID)
GROUP BY OrderID;
`;
