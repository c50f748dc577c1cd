-- The cell History is measured, so it is shared. Its padded numbers still go to one buffer.
data Row = Row { name :: String, a, b, c :: Int, history :: [Int] }
data Column = Name | Count (Row -> Int) | History
right :: Int -> String -> String
right w s = replicate (w - length s) ' ' ++ s
line :: [(Int, Column)] -> Row -> String
line cs r = concatMap (\(w, col) -> right w (cell col) ++ "|") cs
 where
  cell Name = name r
  cell (Count g) = show (g r)
  cell History = concatMap (\n -> if n == 0 then "   ." else right 4 (show n)) (history r)
f :: Row -> String
f r = PEVAL (line [(12, Name), (5, Count a), (6, Count b), (7, Count c), (40, History)] r)
