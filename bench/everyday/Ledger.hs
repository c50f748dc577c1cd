-- Haskell twin of Ledger.curry, line for line.

import Control.Monad (foldM)
import Data.Char (isAlpha, ord, toLower, toUpper)
import Data.List (groupBy, intercalate, isInfixOf, nub, partition, sortBy)
import System.Environment (getArgs)

data Kind = Food | Tools | Books | Other
  deriving (Eq, Ord, Show)

data Order = Order { number :: Int, customer :: String, kind :: Kind, amount :: Int, price :: Double, note :: String }

randoms :: Int -> [Int]
randoms = tail . iterate (\s -> s * 48271 `mod` 2147483647)

file :: Int -> Int -> String
file n seed = unlines (zipWith line [1 .. n] (randoms seed))
 where line i r = intercalate ","
         [ show i, name (r `mod` 700), ["food", "TOOLS", "Books", "toys"] !! (r `div` 7 `mod` 4), show (1 + r `mod` 12)
         , show (r `mod` 90) ++ "." ++ show (r `div` 11 `mod` 10), if r `mod` 9 == 0 then "Urgent: call first" else "leave at the door" ]
       name k = ["anna", "bert", "carla", "dmitri", "eve", "farid", "gus"] !! (k `mod` 7) ++ " " ++ [toEnum (97 + k `div` 7 `mod` 10), toEnum (97 + k `div` 70)]

fields :: String -> [String]
fields text = case break (== ',') text of
  (field, [])       -> [field]
  (field, _ : rest) -> field : fields rest

parse :: String -> Either String Order
parse line = case fields line of
  [i, c, k, a, p, n] -> Right (Order (read i) (unwords (map capital (words c))) (kindOf (map toLower k)) (read a) (read p) n)
  _                  -> Left ("cannot read " ++ line)
 where capital w = toUpper (head w) : tail w
       kindOf k  = maybe Other id (lookup k [("food", Food), ("tools", Tools), ("books", Books)])

cents :: Order -> Int
cents o = round (100 * price o) * amount o

summary :: [Order] -> String
summary orders = unwords
  [ pad 12 (customer (head orders)), pad 5 (show (length orders)), pad 9 (show (sum (map cents orders)))
  , pad 7 (show (maximum (map cents orders))), show (nub (map kind orders)), show (map number (take 3 urgent)), show (length others) ]
 where (urgent, others) = partition (\o -> "urgent" `isInfixOf` map toLower (filter isAlpha (note o))) orders
       pad n s          = take n (s ++ repeat ' ')

table :: [Order] -> [String]
table orders = map summary (groupBy (\a b -> customer a == customer b) sorted)
 where sorted = sortBy (\a b -> compare (customer a, kind a) (customer b, kind b)) orders

checksum :: Int -> String -> Int
checksum h []     = h
checksum h (c:cs) = (checksum $! (h * 31 + ord c) `mod` 1000000007) cs

-- Arguments: number of orders in a file, number of files.
main :: IO ()
main = do
  [n, files] <- fmap (map read) getArgs
  let step h seed = case mapM parse (lines (file n seed)) of
        Left problem -> putStrLn problem >> return h
        Right orders -> return $! checksum h (unlines (table orders))
  foldM step 0 [1 .. files] >>= print
