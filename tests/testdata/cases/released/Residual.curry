module Residual
  ( Expr(..), eval, area, final, main
  ) where

import Control.Search.SetFunctions
import Data.IORef
import Data.List (sortBy, nub)

data Expr = Num Int | Var String | Add Expr Expr | Mul Expr Expr
  deriving (Eq, Ord, Show, Read)

eval :: [(String, Int)] -> Expr -> Int
eval _ (Num n)     = n
eval env (Var x)   = fcase lookup1 x env of
  Nothing ->
    let x1 =
          groundNormalForm ('u' : 'n' : 'b' : 'o' : 'u' : 'n' : 'd' : ' ' : x)
    in x1 `seq` error x1
  Just x1 -> x1
eval env (Add a b) = eval env a + eval env b
eval env (Mul a b) = eval env a * eval env b

lookup1 :: String -> [(String, a)] -> Maybe a
lookup1 _ []                = Nothing
lookup1 key ((k, v) : rest) = if key == k then Just v else lookup1 key rest

area :: Int -> Int
area r = r * r + 1

final :: Data a => [a] -> a
final x = finalLoop x

finalLoop :: [a] -> a
finalLoop x =
  (fcase x of
     x1 : x2 -> fcase x2 of [] -> x1)
  ? (fcase x of _ : x1 -> finalLoop x1)

main :: IO ()
main = newIORef 0 >>= mainLambda

mainLambda :: IORef Int -> IO ()
mainLambda total =
  readIORef total >>= mainMapM total
    >> (readIORef total >>= mainMapM1 total
          >> (readIORef total >>= mainMapM2 total
                >> (readIORef total >>= mainMapM3 total >> return ())))
    >> (readIORef total >>= print1
          >> (putStrLn (showsPrec 0 ('c', (1.5 :: Float)) [])
                >> (putStrLn
                      (showsPrec 0
                         (mainLoop $! readParen False readsPrecLambda mainData)
                         [])
                      >> (putStrLn
                            (fcase sortValues (set1 mainLambda1 3) of
                               []     -> "[]"
                               x : xs -> '[' : mainLoop1 x xs)
                            >> putStrLn
                                 ("sorted: " ++ showList [(1 :: Int), 2, 3] [])))))

mainMapM :: IORef Int -> Int -> IO ()
mainMapM total x = writeIORef total (x + 2)

mainMapM1 :: IORef Int -> Int -> IO ()
mainMapM1 total x = writeIORef total (x + 5)

mainMapM2 :: IORef Int -> Int -> IO ()
mainMapM2 total x = writeIORef total (x + 10)

mainMapM3 :: IORef Int -> Int -> IO ()
mainMapM3 total x = writeIORef total (x + 17)

print1 :: Int -> IO ()
print1 x = putStrLn (show x)

mainLoop :: [(Expr, String)] -> Expr
mainLoop []       = mainLoop2 $! readParen False readsPrecLambda1 mainData
mainLoop (x : xs) = case x of (x1, rest) -> mainAll rest x1 xs

readsPrecLambda :: String -> [(Expr, String)]
readsPrecLambda s = readsPrecEach $! lex s

mainData :: String
mainData = "Add (Num 1) (Var \"x\")"

mainLambda1 :: Int -> Int
mainLambda1 n = n ? n * 2

mainLoop1 :: Int -> [Int] -> String
mainLoop1 x xs = let x1 = show x in x1 `seq` mainLoop3 x1 xs

mainLoop2 :: [(Expr, String)] -> Expr
mainLoop2 []       = mainLoop4 $! readParen False readsPrecLambda2 mainData
mainLoop2 (x : xs) = case x of (x1, rest) -> mainAll1 rest x1 xs

readsPrecLambda1 :: String -> [(Expr, String)]
readsPrecLambda1 s = readsPrecEach1 $! lex s

mainAll :: String -> Expr -> [(Expr, String)] -> Expr
mainAll [] x xs         = mainLoop5 xs x
mainAll (x : xs) x1 xs1 =
  if x <= ' '
    then case x of
      ' ' -> mainAll xs x1 xs1
      _   -> fcase '\t' <= x of
        True  -> fcase x <= '\r' of
          True  -> mainAll xs x1 xs1
          False -> mainLoop xs1
        False -> mainLoop xs1
    else fcase '\160' <= x of
      True  -> fcase isWideSpace x of
        True  -> mainAll xs x1 xs1
        False -> mainLoop xs1
      False -> mainLoop xs1

readsPrecEach :: [(String, String)] -> [(Expr, String)]
readsPrecEach []         = []
readsPrecEach (x : rest) = case x of
  (x1, after) -> fcase x1 of
    []      -> readsPrecEach rest
    x2 : xs -> case x2 of
      'N' -> fcase xs of
        []       -> readsPrecEach rest
        x3 : xs1 -> case x3 of
          'u' -> fcase xs1 of
            []       -> readsPrecEach rest
            x4 : xs2 -> case x4 of
              'm' -> fcase xs2 of
                []    ->
                  let x5 = readsPrec 11 after in x5 `seq` readsPrecLoop x5 rest
                _ : _ -> readsPrecEach rest
              _   -> readsPrecEach rest
          _   -> readsPrecEach rest
      _   -> readsPrecEach rest

mainLoop3 :: String -> [Int] -> String
mainLoop3 [] []        = "]"
mainLoop3 [] (x : xs)  = ',' : mainLoop1 x xs
mainLoop3 (x : xs) xs1 = x : mainLoop3 xs xs1

mainLoop4 :: [(Expr, String)] -> Expr
mainLoop4 []       = mainLoop6 $! readParen False readsPrecLambda3 mainData
mainLoop4 (x : xs) = case x of (x1, rest) -> mainAll2 rest x1 xs

readsPrecLambda2 :: String -> [(Expr, String)]
readsPrecLambda2 s = readsPrecLambda4 11 (readsPrecEach2 $! lex s)

mainAll1 :: String -> Expr -> [(Expr, String)] -> Expr
mainAll1 [] x xs         = mainLoop7 xs x
mainAll1 (x : xs) x1 xs1 =
  if x <= ' '
    then case x of
      ' ' -> mainAll1 xs x1 xs1
      _   -> fcase '\t' <= x of
        True  -> fcase x <= '\r' of
          True  -> mainAll1 xs x1 xs1
          False -> mainLoop2 xs1
        False -> mainLoop2 xs1
    else fcase '\160' <= x of
      True  -> fcase isWideSpace x of
        True  -> mainAll1 xs x1 xs1
        False -> mainLoop2 xs1
      False -> mainLoop2 xs1

readsPrecEach1 :: [(String, String)] -> [(Expr, String)]
readsPrecEach1 []         = []
readsPrecEach1 (x : rest) = case x of
  (x1, after) -> fcase x1 of
    []      -> readsPrecEach1 rest
    x2 : xs -> case x2 of
      'V' -> fcase xs of
        []       -> readsPrecEach1 rest
        x3 : xs1 -> case x3 of
          'a' -> fcase xs1 of
            []       -> readsPrecEach1 rest
            x4 : xs2 -> case x4 of
              'r' -> fcase xs2 of
                []    ->
                  let x5 = readList after in x5 `seq` readsPrecLoop1 x5 rest
                _ : _ -> readsPrecEach1 rest
              _   -> readsPrecEach1 rest
          _   -> readsPrecEach1 rest
      _   -> readsPrecEach1 rest

mainLoop5 :: [(a, String)] -> b -> b
mainLoop5 [] x        = fcase readParen False readsPrecLambda1 mainData of
  []      -> mainReadParen x
  x1 : xs -> case x1 of (_, rest) -> mainAll3 rest xs x
mainLoop5 (x : xs) x1 = case x of (_, rest) -> mainAll4 rest xs x1

isWideSpace :: Char -> Bool
isWideSpace c = elem c "\160\5760\6158\8192\8239\8287\12288"

readsPrecLoop :: [(Int, String)] -> [(String, String)] -> [(Expr, String)]
readsPrecLoop [] rest          = readsPrecEach rest
readsPrecLoop (x : rest) rest1 = case x of
  (x1, after) -> (Num x1, after) : readsPrecLoop rest rest1

mainLoop6 :: [(a, String)] -> a
mainLoop6 (x : xs) = case x of (x1, rest) -> mainAll5 rest x1 xs

readsPrecLambda3 :: String -> [(Expr, String)]
readsPrecLambda3 s = readsPrecLambda4 11 (readsPrecEach3 $! lex s)

mainAll2 :: String -> Expr -> [(Expr, String)] -> Expr
mainAll2 [] x xs         = mainLoop8 xs x
mainAll2 (x : xs) x1 xs1 =
  if x <= ' '
    then case x of
      ' ' -> mainAll2 xs x1 xs1
      _   -> fcase '\t' <= x of
        True  -> fcase x <= '\r' of
          True  -> mainAll2 xs x1 xs1
          False -> mainLoop4 xs1
        False -> mainLoop4 xs1
    else fcase '\160' <= x of
      True  -> fcase isWideSpace x of
        True  -> mainAll2 xs x1 xs1
        False -> mainLoop4 xs1
      False -> mainLoop4 xs1

readsPrecLambda4 :: Int -> [(Expr -> a, String)] -> [(a, String)]
readsPrecLambda4 _ []           = []
readsPrecLambda4 arg (x : rest) = case x of
  (f, s) -> readsPrecLambda5 arg rest f (readsPrec arg s)

readsPrecEach2 :: [(String, String)] -> [(Expr -> Expr, String)]
readsPrecEach2 []         = []
readsPrecEach2 (x : rest) = case x of
  (x1, after) -> fcase x1 of
    []      -> readsPrecEach2 rest
    x2 : xs -> case x2 of
      'A' -> fcase xs of
        []       -> readsPrecEach2 rest
        x3 : xs1 -> case x3 of
          'd' -> fcase xs1 of
            []       -> readsPrecEach2 rest
            x4 : xs2 -> case x4 of
              'd' -> fcase xs2 of
                []    ->
                  let x5 = readParen True readsPrecLambda after
                  in x5 `seq` readsPrecLoop2 x5 after rest
                _ : _ -> readsPrecEach2 rest
              _   -> readsPrecEach2 rest
          _   -> readsPrecEach2 rest
      _   -> readsPrecEach2 rest

mainLoop7 :: [(a, String)] -> b -> b
mainLoop7 [] x        = mainReadParen x
mainLoop7 (x : xs) x1 = case x of (_, rest) -> mainAll3 rest xs x1

readsPrecLoop1 :: [(String, String)] -> [(String, String)] -> [(Expr, String)]
readsPrecLoop1 [] rest          = readsPrecEach1 rest
readsPrecLoop1 (x : rest) rest1 = case x of
  (x1, after) -> (Var x1, after) : readsPrecLoop1 rest rest1

mainReadParen :: a -> a
mainReadParen x = fcase readParen False readsPrecLambda2 mainData of
  []      -> fcase readParen False readsPrecLambda3 mainData of
    []      -> x
    x1 : xs -> case x1 of (_, rest) -> mainAll6 rest xs x
  x1 : xs -> case x1 of (_, rest) -> mainAll7 rest xs x

mainAll3 :: String -> [(a, String)] -> b -> b
mainAll3 (x : xs) xs1 x1 =
  if x <= ' '
    then case x of
      ' ' -> mainAll3 xs xs1 x1
      _   -> fcase '\t' <= x of
        True  -> fcase x <= '\r' of
          True  -> mainAll3 xs xs1 x1
          False -> mainLoop7 xs1 x1
        False -> mainLoop7 xs1 x1
    else fcase '\160' <= x of
      True  -> fcase isWideSpace x of
        True  -> mainAll3 xs xs1 x1
        False -> mainLoop7 xs1 x1
      False -> mainLoop7 xs1 x1

mainAll4 :: String -> [(a, String)] -> b -> b
mainAll4 (x : xs) xs1 x1 =
  if x <= ' '
    then case x of
      ' ' -> mainAll4 xs xs1 x1
      _   -> fcase '\t' <= x of
        True  -> fcase x <= '\r' of
          True  -> mainAll4 xs xs1 x1
          False -> mainLoop5 xs1 x1
        False -> mainLoop5 xs1 x1
    else fcase '\160' <= x of
      True  -> fcase isWideSpace x of
        True  -> mainAll4 xs xs1 x1
        False -> mainLoop5 xs1 x1
      False -> mainLoop5 xs1 x1

mainAll5 :: String -> a -> [(a, String)] -> a
mainAll5 [] x xs         = mainLoop9 xs x
mainAll5 (x : xs) x1 xs1 =
  if x <= ' '
    then case x of
      ' ' -> mainAll5 xs x1 xs1
      _   -> fcase '\t' <= x of
        True  -> fcase x <= '\r' of
          True  -> mainAll5 xs x1 xs1
          False -> mainLoop6 xs1
        False -> mainLoop6 xs1
    else fcase '\160' <= x of
      True  -> fcase isWideSpace x of
        True  -> mainAll5 xs x1 xs1
        False -> mainLoop6 xs1
      False -> mainLoop6 xs1

readsPrecEach3 :: [(String, String)] -> [(Expr -> Expr, String)]
readsPrecEach3 []         = []
readsPrecEach3 (x : rest) = case x of
  (x1, after) -> fcase x1 of
    []      -> readsPrecEach3 rest
    x2 : xs -> case x2 of
      'M' -> fcase xs of
        []       -> readsPrecEach3 rest
        x3 : xs1 -> case x3 of
          'u' -> fcase xs1 of
            []       -> readsPrecEach3 rest
            x4 : xs2 -> case x4 of
              'l' -> fcase xs2 of
                []    ->
                  let x5 = readParen True readsPrecLambda after
                  in x5 `seq` readsPrecLoop3 x5 after rest
                _ : _ -> readsPrecEach3 rest
              _   -> readsPrecEach3 rest
          _   -> readsPrecEach3 rest
      _   -> readsPrecEach3 rest

mainLoop8 :: [(a, String)] -> b -> b
mainLoop8 [] x        = fcase readParen False readsPrecLambda3 mainData of
  []      -> x
  x1 : xs -> case x1 of (_, rest) -> mainAll6 rest xs x
mainLoop8 (x : xs) x1 = case x of (_, rest) -> mainAll7 rest xs x1

readsPrecLambda5 :: Int -> [(Expr -> a, String)] -> (b -> a) -> [(b, String)] ->
                    [(a, String)]
readsPrecLambda5 arg rest _ []          = readsPrecLambda4 arg rest
readsPrecLambda5 arg rest f (x : rest1) = case x of
  (x1, after) -> (f x1, after) : readsPrecLambda5 arg rest f rest1

readsPrecLoop2 :: [(Expr, String)] -> String -> [(String, String)] ->
                  [(Expr -> Expr, String)]
readsPrecLoop2 [] after rest       =
  let x = readParen True readsPrecLambda1 after
  in x `seq` readsPrecLoop4 x after rest
readsPrecLoop2 (x : xs) after rest = case x of
  (x1, after1) -> (Add x1, after1) : readsPrecLoop2 xs after rest

mainAll6 :: String -> [(a, String)] -> b -> b
mainAll6 (x : xs) xs1 x1 =
  if x <= ' '
    then case x of
      ' ' -> mainAll6 xs xs1 x1
      _   -> fcase '\t' <= x of
        True  -> fcase x <= '\r' of
          True  -> mainAll6 xs xs1 x1
          False -> mainLoop9 xs1 x1
        False -> mainLoop9 xs1 x1
    else fcase '\160' <= x of
      True  -> fcase isWideSpace x of
        True  -> mainAll6 xs xs1 x1
        False -> mainLoop9 xs1 x1
      False -> mainLoop9 xs1 x1

mainAll7 :: String -> [(a, String)] -> b -> b
mainAll7 (x : xs) xs1 x1 =
  if x <= ' '
    then case x of
      ' ' -> mainAll7 xs xs1 x1
      _   -> fcase '\t' <= x of
        True  -> fcase x <= '\r' of
          True  -> mainAll7 xs xs1 x1
          False -> mainLoop8 xs1 x1
        False -> mainLoop8 xs1 x1
    else fcase '\160' <= x of
      True  -> fcase isWideSpace x of
        True  -> mainAll7 xs xs1 x1
        False -> mainLoop8 xs1 x1
      False -> mainLoop8 xs1 x1

mainLoop9 :: [(a, String)] -> b -> b
mainLoop9 [] x        = x
mainLoop9 (x : xs) x1 = case x of (_, rest) -> mainAll6 rest xs x1

readsPrecLoop3 :: [(Expr, String)] -> String -> [(String, String)] ->
                  [(Expr -> Expr, String)]
readsPrecLoop3 [] after rest       =
  let x = readParen True readsPrecLambda1 after
  in x `seq` readsPrecLoop5 x after rest
readsPrecLoop3 (x : xs) after rest = case x of
  (x1, after1) -> (Mul x1, after1) : readsPrecLoop3 xs after rest

readsPrecLoop4 :: [(Expr, String)] -> String -> [(String, String)] ->
                  [(Expr -> Expr, String)]
readsPrecLoop4 [] after rest       =
  let x = readParen True readsPrecLambda2 after
  in x `seq` readsPrecLoop6 x after rest
readsPrecLoop4 (x : xs) after rest = case x of
  (x1, after1) -> (Add x1, after1) : readsPrecLoop4 xs after rest

readsPrecLoop5 :: [(Expr, String)] -> String -> [(String, String)] ->
                  [(Expr -> Expr, String)]
readsPrecLoop5 [] after rest       =
  let x = readParen True readsPrecLambda2 after
  in x `seq` readsPrecLoop7 x after rest
readsPrecLoop5 (x : xs) after rest = case x of
  (x1, after1) -> (Mul x1, after1) : readsPrecLoop5 xs after rest

readsPrecLoop6 :: [(Expr, String)] -> String -> [(String, String)] ->
                  [(Expr -> Expr, String)]
readsPrecLoop6 [] after rest       =
  let x = readParen True readsPrecLambda3 after in x `seq` readsPrecLoop8 x rest
readsPrecLoop6 (x : xs) after rest = case x of
  (x1, after1) -> (Add x1, after1) : readsPrecLoop6 xs after rest

readsPrecLoop7 :: [(Expr, String)] -> String -> [(String, String)] ->
                  [(Expr -> Expr, String)]
readsPrecLoop7 [] after rest       =
  let x = readParen True readsPrecLambda3 after in x `seq` readsPrecLoop9 x rest
readsPrecLoop7 (x : xs) after rest = case x of
  (x1, after1) -> (Mul x1, after1) : readsPrecLoop7 xs after rest

readsPrecLoop8 :: [(Expr, String)] -> [(String, String)] ->
                  [(Expr -> Expr, String)]
readsPrecLoop8 [] rest       = readsPrecEach2 rest
readsPrecLoop8 (x : xs) rest = case x of
  (x1, after) -> (Add x1, after) : readsPrecLoop8 xs rest

readsPrecLoop9 :: [(Expr, String)] -> [(String, String)] ->
                  [(Expr -> Expr, String)]
readsPrecLoop9 [] rest       = readsPrecEach3 rest
readsPrecLoop9 (x : xs) rest = case x of
  (x1, after) -> (Mul x1, after) : readsPrecLoop9 xs rest
