-- A template whose scope holds lists of rows with known keys, nested and used twice.
-- gone: Text Field Each Count Word Rows lookup

data Node = Text String | Field String | Count String | Each String [Node]

data Value = Word String | Rows [[(String, Value)]]

fill :: [(String, Value)] -> [Node] -> String
fill scope = concatMap node
 where
  node (Text t)        = t
  node (Field key)     = case lookup key scope of Just (Word w) -> w
  node (Count key)     = show (length (rows key))
  node (Each key body) = concatMap (\row -> fill (row ++ scope) body) (rows key)
  rows key = case lookup key scope of Just (Rows rs) -> rs

template :: [Node]
template =
  [ Each "orders" [Field "shop", Text " sold", Each "items" [Text " ", Field "name"], Text " for ", Field "price", Text "\n"]
  , Count "orders", Text " orders:", Each "orders" [Text " ", Field "price"] ]

report :: String -> [(Int, [String])] -> String
report shop orders = PEVAL (fill [("shop", Word shop), ("orders", Rows (map order orders))] template)
 where order (cents, names) = [("price", Word (show cents)), ("items", Rows [[("name", Word n)] | n <- names])]

main :: IO ()
main = putStrLn (report "Corner" [(250, ["tea", "jam"]), (0, []), (90, ["egg"])])
