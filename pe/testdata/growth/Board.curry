-- A walk over a known board. Its coordinates are indices, which are given up before the board is.
-- gone: Wall Portal Coin Tile
data Tile = Wall | Portal Int Int | Coin Int
walk :: [((Int, Int), Tile)] -> (Int, Int) -> String -> Int
walk _ _ [] = 0
walk board (x, y) (c : cs) =
  let p = case c of { 'n' -> (x, y + 1); 's' -> (x, y - 1); 'e' -> (x + 1, y); _ -> (x - 1, y) }
  in case lookup p board of
    Nothing -> walk board p cs
    Just Wall -> walk board (x, y) cs
    Just (Portal a b) -> walk board (a, b) cs
    Just (Coin n) -> n + walk board p cs
board = [((i `mod` 20, i `div` 20 * 2), [Wall, Coin i, Portal (i `mod` 7) 1, Coin 1] !! (i `mod` 4)) | i <- [0 .. SIZE - 1]]
one k = oneWalk (take (3 * k) (concat (repeat "nneeswenee")))
oneWalk s = PEVAL (walk board (1, 1) s)
