-- A query that joins a table with itself, so two loops walk one list.
-- gone: Scan Where Select Join Rename Equal Less And lookup query

data Query = Scan | Where Test Query | Select [String] Query | Join Query Query | Rename [(String, String)] Query

data Test = Equal String String | Less String String | And Test Test

type Row = [(String, Int)]

column :: Row -> String -> Int
column row name = case lookup name row of Just v -> v

holds :: Test -> Row -> Bool
holds (Equal a b) row = column row a == column row b
holds (Less a b)  row = column row a < column row b
holds (And s t)   row = holds s row && holds t row

query :: Query -> [(Int, Int, Int)] -> [Row]
query Scan             table = map (\(i, b, p) -> [("id", i), ("boss", b), ("pay", p)]) table
query (Where t q)      table = filter (holds t) (query q table)
query (Select names q) table = [[(name, column row name) | name <- names] | row <- query q table]
query (Join p q)       table = [r ++ s | r <- query p table, s <- query q table]
query (Rename names q) table = map (map (\(k, v) -> (maybe k id (lookup k names), v))) (query q table)

overpaid :: Query
overpaid = Select ["id", "limit"] $ Where (And (Equal "boss" "chief") (Less "limit" "pay")) $
  Join Scan (Rename [("id", "chief"), ("boss", "above"), ("pay", "limit")] Scan)

report :: [(Int, Int, Int)] -> [[Int]]
report table = PEVAL (map (map snd) (query overpaid table))

main :: IO ()
main = print (report [(1, 0, 50), (2, 1, 60), (3, 1, 40), (4, 3, 45)])
