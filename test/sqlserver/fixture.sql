-- Babelfish has rowversion only on request.
IF OBJECT_ID('sys.sp_babelfish_configure') IS NOT NULL EXEC sp_babelfish_configure 'escape_hatch_rowversion', 'ignore'
GO
CREATE SCHEMA archive
GO
CREATE TYPE shelf_code FROM varchar(6)
GO
CREATE TABLE Shelves (
  Code shelf_code NOT NULL CONSTRAINT pk_shelves PRIMARY KEY,
  Name nvarchar(40) NOT NULL,
  Photo image NULL
)
CREATE TABLE Books (
  Id int IDENTITY(10, 5) CONSTRAINT pk_books PRIMARY KEY,
  Shelf shelf_code NULL CONSTRAINT fk_books_shelf REFERENCES Shelves (Code) ON DELETE SET NULL,
  Title nvarchar(80) NOT NULL,
  Price money NOT NULL DEFAULT 0 CONSTRAINT ck_books_price CHECK (Price >= 0),
  Copies int NOT NULL DEFAULT 1,
  Doubled AS Copies * 2,
  Blurb ntext NULL,
  Notes text NULL,
  Contents xml NULL,
  Version rowversion
)
CREATE INDEX ix_books_title ON Books (Title, Copies)
CREATE TABLE archive.[Odd. name] ([select] bigint NOT NULL PRIMARY KEY, [a 'b' c] nvarchar(20) NULL)
CREATE TABLE Readings (Taken datetime2(7) NOT NULL PRIMARY KEY, Noted datetime NULL, Level real NULL)
CREATE TABLE Audit (Entry nvarchar(20) NULL)
GO
INSERT INTO Shelves (Code, Name) VALUES ('A1', N'Atlases'), ('P2', N'Poésie 水')
INSERT INTO Books (Shelf, Title, Price, Copies, Blurb, Notes, Contents) VALUES
  ('A1', N'Coasts', 19.99, 3, N'Wide maps', 'torn', N'<part>sea</part>'),
  ('A1', N'100% [inland]', 922337203685477.5807, 1, N'Étude', 'as new', N'<part>hills</part>'),
  ('P2', N'Haiku', 0.0001, 2, REPLICATE(CAST(N'水' AS nvarchar(max)), 100003), NULL, NULL)
INSERT INTO archive.[Odd. name] VALUES (9007199254740992, N'even'), (9007199254740993, N'odd')
INSERT INTO Readings VALUES ('2025-06-01T10:00:00.1234567', '2025-03-09T02:30:00.003', 0.15)
GO
CREATE TRIGGER books_audit ON Books AFTER INSERT, UPDATE AS
  INSERT INTO Audit VALUES (N'first'), (N'second')
GO
CREATE VIEW Titles AS SELECT Title, Price FROM Books
GO
CREATE FUNCTION with_tax (@net money) RETURNS money AS BEGIN RETURN @net * 2 END
GO
CREATE PROCEDURE report @shelf shelf_code, @total int OUTPUT, @price money OUTPUT AS
BEGIN
  SELECT Title FROM Books WHERE Shelf = @shelf ORDER BY Id
  SELECT Name FROM Shelves WHERE 1 = 0
  PRINT 'half way'
  SELECT 3 AS three
  SET @total = 5
  SET @price = @price + 0.0001
  RETURN 7
END
